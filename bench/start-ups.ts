import { manyJsps, manyTemplates } from './folders.js';
import { startServer, stopServer, usageOf, type Server, type Usage } from './server.js';

export interface StartUp {
  /** For the command line. */
  readonly id: string;
  readonly name: string;
  readonly target: string;
  readonly server: string;
  readonly flags: () => string[];
}

export const START_UPS: readonly StartUp[] = [
  { id: 'start', name: '6 actions', target: '', server: 'actions', flags: () => [] },
  {
    id: 'start-actions',
    name: '1,000 more actions',
    target: '< 2 s',
    server: 'actions',
    flags: () => ['--large'],
  },
  {
    id: 'start-templates',
    name: 'The same, each with an Eta template',
    target: '',
    server: 'actions',
    flags: () => ['--large', '--folder', manyTemplates()],
  },
  {
    id: 'start-jsps',
    name: '1,000 JSPs, each with an action',
    target: '< 3 s',
    server: 'pages',
    flags: () => ['--folder', manyJsps()],
  },
];

export async function timeStarts(startUp: StartUp, count: number): Promise<(Server & Usage)[]> {
  const flags = startUp.flags();
  const starts: (Server & Usage)[] = [];
  while (starts.length < count) {
    const server = await startServer(startUp.server, flags);
    starts.push({ ...server, ...(await usageOf(server)) });
    await stopServer(server);
  }
  return starts;
}
