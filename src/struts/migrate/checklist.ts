import { NOTE_MARK, TOPICS, type Todo, type Topic } from '../java/todo.js';
import { placeOf } from '../report.js';

export const CHECKLIST = 'MIGRATION.md';

const ADVICE: Readonly<Record<Topic, string>> = {
  blocker: 'Mend these in `webapp` or `resources` before anything else.',
  unread: 'Mend the file or name its encoding, and migrate again into an empty folder.',
  guard: 'Start here. Each answers 501 for every request that it covers, since any may be the login check.',
  hook: 'Each answers 501 before the method of its action is reached.',
  action: 'Each answers 501, and has its Java as a comment.',
  plugin: 'Each answers 501 when it is used.',
  model: 'Each answers 501 when a page or your code calls it.',
  service: 'Write those that your actions need, and delete the others.',
  note: `These stop no request. Search for \`${NOTE_MARK}\`.`,
  page: 'A page answers 501 where it reaches one of these.',
  configuration: 'Start-up warns of these too.',
  setter:
    'In Struts any request could call these. Most should stay closed: open those that a script or a client sends.',
};

const INTRODUCTION = `# What is left to port

\`npm install\` and \`npm start\` serve the application on 127.0.0.1 at \`PORT\`, and \`npm run todo\` counts what is left.
It counts the code by its marks, which go as you port it, and the rest by the boxes that you have not ticked.

Each place is one in the Struts project. The file after the arrow is where to work.
Unlike in JSP, \`\${}\` and \`<%= %>\` are escaped. The manual is in \`node_modules/nestjs-actions/docs/migrate.md\`.`;

function byTopic(todo: readonly Todo[]): [Topic, Todo[]][] {
  const topics = Object.keys(TOPICS) as Topic[];
  return topics
    .map((topic): [Topic, Todo[]] => [topic, todo.filter((each) => each.topic === topic)])
    .filter(([, items]) => items.length > 0);
}

export function checklist(todo: readonly Todo[]): string {
  const item = (each: Todo): string =>
    `- [ ] \`${placeOf(each)}\` ${each.message.replace(/\s+/g, ' ').replace(/[<*]/g, '\\$&')}${each.target ? ` → [${each.target}](${encodeURI(each.target)})` : ''}`;
  const sections = byTopic(todo).flatMap(([topic, items]) => [
    `## ${TOPICS[topic]}`,
    ADVICE[topic],
    items.map(item).join('\n'),
  ]);
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}

export function countLines(rows: readonly (readonly [number, string])[]): string[] {
  return rows.filter(([count]) => count > 0).map(([count, text]) => `${String(count).padStart(6)} ${text}`);
}

/** How many there are of each kind, and then those that need looking at now. */
export function summaryOf(todo: readonly Todo[]): string[] {
  const urgent = todo.filter(({ topic }) => topic === 'blocker' || topic === 'unread');
  return [
    ...countLines(byTopic(todo).map(([topic, items]) => [items.length, TOPICS[topic]])),
    ...(urgent.length > 0 ? [''] : []),
    ...urgent.slice(0, 10).map((each) => `${placeOf(each)}: ${each.message}`),
  ];
}
