import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ActionModule, Bindable } from 'nestjs-actions';
import { loadStrutsApp } from 'nestjs-actions/struts';
import { expect, it } from 'vitest';
import { boot, folderWith } from './support/app.js';
import { inPackage } from './support/struts-app.js';

class Show {
  @Bindable(() => String) file = '';

  execute() {
    return 'success';
  }
}

const FILES =
  'a.txt a.jsp a.jsp.bak b.eta docs/a.txt docs/a.jsp WEB-INF/a.jsp WEB-INF/db.xml WEB-INF/classes/db.properties WEB-INF/docs/a.txt';

/** What a result with this location sends for each name. A file holds its own path. */
async function sent(location: string, names: string, type = 'plainText') {
  const root = folderWith({
    ...Object.fromEntries(FILES.split(' ').map((file) => [`web/${file}`, file])),
    'src/struts.xml': inPackage(
      `<action name="show" class="Show"><result type="${type}">${location}</result></action>`,
    ),
  });
  symlinkSync('../WEB-INF/docs', join(root, 'web/docs/link'));
  symlinkSync('../a.jsp', join(root, 'web/docs/page.txt'));
  const [webRoot, classPath] = [join(root, 'web'), join(root, 'src')];
  const loaded = loadStrutsApp({ webRoot, classPath, classes: { Show }, onWarning() {} });
  const { app } = await boot({ imports: [ActionModule.forRoot(loaded)] });
  const replies = await Promise.all(names.split(' ').map((name) => app.inject(`/show?file=${name}`)));
  return replies.map(({ statusCode, body }) => (statusCode === 200 ? body : statusCode));
}

it.each([
  ['${file}', 'a.jsp /a.jsp a.jsp.bak b.eta /WEB-INF/db.xml ./WEB-INF/docs/a.txt docs/link/a.txt'],
  ['/docs/${file}', 'a.jsp ../a.txt link/a.txt page.txt'],
  ['/${file}.jsp', 'WEB-INF/a'],
  ['/WEB-${file}', 'INF/docs/a.txt'],
  ['/WEB-INF/${file}', 'db.xml a.jsp classes/db.properties'],
])('%s lets no request choose a source, a private file or a link', async (location, names) => {
  expect(await sent(location, names)).toEqual(names.split(' ').map(() => 404));
});

it.each([
  ['${file}', '/docs/a.txt', 'docs/a.txt'],
  ['/docs/${file}.jsp', 'a', 'docs/a.jsp'],
  ['/WEB-INF/docs/${file}', 'a.txt', 'WEB-INF/docs/a.txt'],
  ['/docs/link/${file}', 'a.txt', 'WEB-INF/docs/a.txt'],
  ['/WEB-INF/a.jsp', '', 'WEB-INF/a.jsp'],
])('%s sends what its own text asks for', async (location, name, file) => {
  expect(await sent(location, name)).toEqual([file]);
});

it('takes no private file for a stylesheet', async () => {
  expect(await sent('${file}', '/WEB-INF/db.xml a.jsp', 'xslt')).toEqual([404, 404]);
});
