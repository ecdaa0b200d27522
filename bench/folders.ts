// Applications whose files are made for a run, in the build folder.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const COUNT = 1000;
const numbers = Array.from({ length: COUNT }, (_, index) => index);

function emptyFolder(name: string): string {
  const folder = `build/bench/apps/${name}`;
  rmSync(folder, { recursive: true, force: true });
  return folder;
}

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** The pages application, with an Eta template in place of each of its two JSPs for benchmarks. */
export function pagesInEta(): string {
  const folder = emptyFolder('in-eta');
  cpSync('e2e/pages/app', folder, { recursive: true });
  cpSync('bench/in-eta', `${folder}/webapp/WEB-INF/views`, { recursive: true });
  return folder;
}

/** 1,000 JSPs, no two alike, with an action for each. Half of them can also be asked for by their own address. */
export function manyJsps(): string {
  const folder = emptyFolder('many-jsps');
  const model = readFileSync('bench/generated/page.jsp', 'utf8');
  const pathOf = (index: number) => `${index % 2 === 0 ? '/WEB-INF' : ''}/area${index % 25}/page${index}.jsp`;
  for (const index of numbers) write(`${folder}/webapp${pathOf(index)}`, model.replaceAll('NNN', `${index}`));
  write(`${folder}/webapp/WEB-INF/heading.jspf`, readFileSync('bench/generated/heading.jspf', 'utf8'));
  const actions = numbers.map(
    (index) =>
      `<action name="page${index}" class="club.PageAction"><result>${pathOf(index)}</result></action>`,
  );
  write(
    `${folder}/resources/struts.xml`,
    `<struts><package name="many" namespace="/" extends="struts-default">\n${actions.join('\n')}\n</package></struts>`,
  );
  return folder;
}

/** The benchmark's views, and one more for each of the 1,000 other actions. */
export function manyTemplates(): string {
  const folder = emptyFolder('many-templates');
  const model = readFileSync('bench/generated/page.eta', 'utf8');
  cpSync('bench/views', folder, { recursive: true });
  for (const index of numbers) write(`${folder}/other-${index}.eta`, model.replaceAll('NNN', `${index}`));
  return folder;
}
