import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { CAN_PIN, type Server } from './server.js';
import type { Work } from './work.js';

const BODY_FILE = 'build/bench/body.txt';

/** Requests a second, from wrk in a process of its own. */
export async function measure({ url }: Server, work: Work, milliseconds: number): Promise<number> {
  const { path, body = '', script, connections } = work;
  writeFileSync(BODY_FILE, body);
  const threads = script === 'token' ? connections : 1;
  const scripted =
    script === undefined ? [url + path] : ['-s', `bench/wrk/${script}.lua`, url + path, '--', BODY_FILE];
  const [command, ...args] = [
    ...(CAN_PIN ? ['taskset', '-c', '1'] : []),
    'wrk',
    `-t${threads}`,
    `-c${connections}`,
    '-d60s',
    ...scripted,
  ];
  // wrk takes only whole seconds, but when it is interrupted it reports on the time that it ran.
  const wrk = spawn(command!, args, {
    timeout: milliseconds,
    killSignal: 'SIGINT',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const output = await text(wrk.stdout);
  const rate = Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]);
  if (!(rate > 0) || /Non-2xx|Socket errors/.test(output))
    throw new Error(`${url}${path} failed under load:\n${output}`);
  return rate;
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
