import { capitalize } from '../support/text.js';
import type { Field } from './resource-fields.js';
import type { ResourceNames } from './resource-names.js';

function shown({ name, type }: Field, owner: string): string {
  const value = `${owner}.${name}`;
  return `<%= ${type.show?.(value) ?? value} %>`;
}

/** By their names in the resource's folder of views. */
export function viewFiles(
  { one, many, list }: ResourceNames,
  fields: readonly Field[],
): Record<string, string> {
  const page = (title: string, body: string): string =>
    `<% layout('/layout', { title: '${title}' }) %>\n${body}\n`;
  const each = (indent: string, write: (field: Field) => string): string =>
    fields.map((field) => indent + write(field)).join('\n');
  const [index, member] = [many.file, `${many.file}/{id}`];
  const back = `<p><%= s.a({ action: '${index}' }, 'All ${many.text}') %></p>`;
  const form = (options: string, button: string): string => `<%= s.form({ ${options} }) %>
  <%~ include('_fields') %>
  <%= s.submit({ label: '${button}' }) %>
</form>
${back}`;
  return {
    index: page(
      capitalize(many.text),
      `<table>
  <thead>
    <tr>
${each('      ', ({ label }) => `<th>${label}</th>`)}
      <td></td>
    </tr>
  </thead>
  <tbody>
    <% for (const row of it.${list}) { %>
    <tr>
${each('      ', (field) => `<td>${shown(field, 'row')}</td>`)}
      <td><%= s.a({ action: '${member}', params: { id: row.id } }, 'Show') %></td>
    </tr>
    <% } %>
  </tbody>
</table>
<p><%= s.a({ action: '${index}/new' }, 'New ${one.text}') %></p>`,
    ),
    show: page(
      capitalize(one.text),
      `<dl>
${each('  ', (field) => `<dt>${field.label}</dt>\n  <dd>${shown(field, `it.${one.variable}`)}</dd>`)}
</dl>
<p><%= s.a({ action: '${member}/edit' }, 'Edit') %></p>
<%= s.form({ action: '${member}', method: 'delete' }) %>
  <%= s.submit({ label: 'Delete' }) %>
</form>
${back}`,
    ),
    new: page(`New ${one.text}`, form(`action: '${index}'`, 'Create')),
    edit: page(`Edit ${one.text}`, form(`action: '${member}', method: 'put'`, 'Save')),
    _fields: `${each('', ({ name, label, type }) => `<%= s.${type.tag}({ name: '${one.variable}.${name}', label: '${label}' }) %>`)}\n`,
  };
}
