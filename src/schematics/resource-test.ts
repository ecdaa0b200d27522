import type { Project } from './project.js';
import type { Field } from './resource-fields.js';
import type { ResourceNames } from './resource-names.js';

/** For Jest and Vitest alike, with their globals. */
export function testFile({ one, many }: ResourceNames, fields: readonly Field[], project: Project): string {
  const typed = (which: 0 | 1): string =>
    fields
      .map(({ name, type: { samples } }) => {
        const sample = samples[which];
        return `\n      '${one.variable}.${name}': ${typeof sample === 'string' ? `'${sample}'` : sample},`;
      })
      .join('');
  const required = fields.find(({ type }) => type.rule !== undefined);
  const refusal =
    required &&
    `
  it('refuses a form that is not filled in', async () => {
    const blank = await tester.client().get('/${many.file}/new');
    const refused = await blank.form().submit();
    expect(refused.status).toBe(422);
    expect(refused.text('.field-invalid label')).toContain('${required.label}');
  });
`;
  return `import { Test } from '@nestjs/testing';
import { ActionTester } from 'nestjs-actions/testing';
import { AppModule } from '${project.specifier(`../${project.sourceRoot.split('/').at(-1)}/app.module`)}';

describe('${many.text}', () => {
  let tester: ActionTester;

  beforeEach(async () => {
    const builder = Test.createTestingModule({ imports: [AppModule] });
    tester = await ActionTester.create(await builder.compile());
  });

  afterEach(() => tester.close());
${refusal ?? ''}
  it('are created, edited and deleted', async () => {
    const client = tester.client();
    const blank = await client.get('/${many.file}/new');
    const created = await blank.form().submit({${typed(0)}
    });
    expect(created.text('.actionMessage')).toContain('created');

    const editing = await client.get(\`\${created.url}/edit\`);
    const edited = await editing.form().submit({${typed(1)}
    });
${fields.map(({ type }) => `    expect(edited.text('dl')).toContain('${type.samples[2]}');`).join('\n')}

    expect((await edited.form().submit()).url).toBe('/${many.file}');
    expect((await client.get(created.url)).status).toBe(404);
  });
});
`;
}
