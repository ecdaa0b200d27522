import { join } from 'node:path';
import { ActionModule, ActionSupport, Bindable, type ActionContext } from 'nestjs-actions';
import { loadStrutsApp, type StrutsAppOptions } from 'nestjs-actions/struts';
import { boot, folderWith, type Files, type Host } from '../support/app.js';

export const TAGLIBS = Object.entries({
  s: '/struts-tags',
  c: 'jakarta.tags.core',
  fmt: 'jakarta.tags.fmt',
  fn: 'jakarta.tags.functions',
  tiles: 'http://tiles.apache.org/tags-tiles',
  decorator: 'http://www.opensymphony.com/sitemesh/decorator',
  page: 'http://www.opensymphony.com/sitemesh/page',
  x: '/own-tags',
})
  .map(([prefix, uri]) => `<%@ taglib prefix="${prefix}" uri="${uri}" %>`)
  .join('')
  .concat('<%@ taglib prefix="t" tagdir="/WEB-INF/tags" %>');

export class ShopAction extends ActionSupport {
  @Bindable(() => String) name = 'Ann';
  price = 1234.5;
  day = new Date('2021-03-05T14:07:09Z');
  items = [
    { id: 1, title: 'Tea' },
    { id: 2, title: 'Jam' },
  ];

  override execute({ session }: ActionContext) {
    if (this.name === 'login') session.set('user', '<u>');
    return 'success';
  }

  fail(): never {
    throw new Error('Out of stock');
  }
}

const STRUTS_XML = `<struts><package name="shop" extends="tiles-default">
  <action name="show-*" class="shop.ShopAction"><result>/{1}.jsp</result></action>
  <action name="tile-*" class="shop.ShopAction"><result type="tiles">{1}</result></action>
</package></struts>`;

export interface PagesOptions extends Partial<StrutsAppOptions> {
  resources?: Files;
  devMode?: boolean;
  host?: Host;
}

/** Serves a web root, whose pages get the taglib directives. `/show-x` shows `x.jsp`, and `/tile-x` the definition `x`. */
export async function servePages(files: Files, { resources, devMode, host, ...options }: PagesOptions = {}) {
  const folder = folderWith({
    'resources/struts.xml': STRUTS_XML,
    ...Object.fromEntries(Object.entries(resources ?? {}).map(([name, text]) => [`resources/${name}`, text])),
    ...Object.fromEntries(
      Object.entries(files).map(([name, text]) => [
        `webapp/${name}`,
        /\.(?:jsp|tag)$/.test(name) && typeof text === 'string' ? TAGLIBS + text : text,
      ]),
    ),
  });
  const warnings: string[] = [];
  const webRoot = join(folder, 'webapp');
  const loaded = loadStrutsApp({
    webRoot,
    classPath: join(folder, 'resources'),
    onWarning: (warning) => warnings.push(typeof warning === 'string' ? warning : JSON.stringify(warning)),
    ...options,
    classes: { ShopAction, ...options.classes },
  });
  const served = await boot({
    ...host,
    imports: [ActionModule.forRoot({ ...loaded, devMode }), ...(host?.imports ?? [])],
  });
  const get = (url: string, headers?: Record<string, string>) =>
    served.client.get(url, { headers, followRedirects: false });
  const body = async (url: string, headers?: Record<string, string>) => {
    const page = await get(url, headers);
    return page.status === 200 ? page.body : `${page.status} ${served.logs.at(-1)}`;
  };
  return { ...served, webRoot, warnings, get, body };
}

/** What each of many small pages prints, from one application. */
export async function printedBy(
  pages: string[],
  files: Files = {},
  options?: PagesOptions,
  query = '',
  headers?: Record<string, string>,
) {
  const { body } = await servePages(
    { ...files, ...Object.fromEntries(pages.map((page, index) => [`p${index}.jsp`, page])) },
    options,
  );
  const printed: [string, string][] = [];
  for (const [index, page] of pages.entries())
    printed.push([page, await body(`/show-p${index}${query}`, headers)]);
  return printed;
}

export const sources = (rows: [string, unknown][]) => rows.map(([page]) => page);
