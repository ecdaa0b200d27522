import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { CAN_PIN, type Server } from './server.js';
import type { Work } from './work.js';

const BODY_FILE = 'build/bench/body.txt';
const CONNECTIONS = 32;

/** Requests a second, from wrk in a process of its own. */
export function measure({ url }: Server, { path, body = '', script }: Work, seconds: number): number {
  writeFileSync(BODY_FILE, body);
  // wrk does not count what is in flight at the end, which with slow requests would be much of a round.
  const connections = body.length > 10_000 ? 2 : CONNECTIONS;
  const threads = script === 'token' ? connections : 1;
  const scripted =
    script === undefined ? [url + path] : ['-s', `bench/wrk/${script}.lua`, url + path, '--', BODY_FILE];
  const [command, ...args] = [
    ...(CAN_PIN ? ['taskset', '-c', '1'] : []),
    'wrk',
    `-t${threads}`,
    `-c${connections}`,
    `-d${seconds}s`,
    ...scripted,
  ];
  const output = execFileSync(command!, args, { encoding: 'utf8' });
  if (/Non-2xx|Socket errors/.test(output)) throw new Error(`${url}${path} failed under load:\n${output}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)![1]);
}

/** What a server answers, without what must differ between two of them. */
export async function pageOf({ url }: Server, { path, body, script }: Work): Promise<string> {
  const post = (target: string, fields = '', cookie = '') =>
    fetch(url + target, {
      method: 'POST',
      body: fields,
      redirect: 'manual',
      headers: { 'content-type': 'application/x-www-form-urlencoded', cookie },
    });
  const response = await (script === 'post' ? post(path, body) : fetch(url + path));
  const page = await response.text();
  if (response.status !== 200) throw new Error(`${url}${path} answered ${response.status}: ${page}`);
  if (script !== 'token') return page;
  const token = /name="token" value="([^"]+)"/.exec(page)![1]!;
  const send = () =>
    post(
      '/submit',
      `${body}&struts.token.name=token&token=${token}`,
      response.headers.get('set-cookie')!.split(';')[0],
    );
  const [first, second] = [await send(), await send()];
  return [page.replace(token, ''), first.status, first.headers.get('location'), second.status].join(' ');
}
