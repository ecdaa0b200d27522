import assert from 'node:assert';
import { once } from 'node:events';
import { Agent, request, type IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { megabytes } from './figures.js';
import { startServer, usageOf } from './server.js';

const REQUESTS = 200_000;
const SAMPLES = 10;
const FILE_MEGABYTES = 200;
const LANGUAGES = 'en de fr es pt zh ja ko ru ar hi th fa tr nl sv pl it he vi xx'.split(' ');

const below = (limit: number) => Math.floor(Math.random() * limit);
const word = () => Math.random().toString(36).slice(2);
const locale = () =>
  `${LANGUAGES[below(LANGUAGES.length)]}-${String.fromCharCode(65 + below(26), 65 + below(26))}`;

async function openSession(url: string, agent: Agent) {
  const body = new URLSearchParams({
    [word()]: word(),
    [`notes['${word()}']`]: word(),
    [`rows[${'0'.repeat(below(200))}${below(20)}].sku`]: word(),
    price: '1.234,5',
    day: '2024-03-09',
    [below(2) === 0 ? 'request_locale' : word()]: locale(),
  }).toString();
  const headers = {
    'content-type': 'application/x-www-form-urlencoded',
    'accept-language': `${locale()},${word()};q=0.5`,
  };
  const [response] = (await once(
    request(`${url}/open`, { method: 'POST', agent, headers }).end(body),
    'response',
  )) as [IncomingMessage];
  assert(
    response.statusCode === 200 && response.headers['set-cookie'],
    `Status ${response.statusCode}, or no new session`,
  );
  await once(response.resume(), 'end');
}

async function sessions() {
  const server = await startServer('state', [], ['--max-old-space-size=256']);
  const agent = new Agent({ keepAlive: true });
  console.log(
    `New sessions under a 256 MB heap\n\n| Requests | Heap after a collection | Resident |\n| --- | --- | --- |`,
  );
  for (let sent = 0; ;) {
    const { heapUsed, rss } = await usageOf(server);
    console.log(`| ${sent.toLocaleString('en-US')} | ${megabytes(heapUsed)} | ${megabytes(rss)} |`);
    if (sent === REQUESTS) break;
    const until = sent + REQUESTS / SAMPLES;
    const visitor = async () => {
      while (sent < until) {
        sent++;
        await openSession(server.url, agent);
      }
    };
    await Promise.all(Array.from({ length: 16 }, visitor));
  }
  server.process.disconnect();
}

async function* largeUpload() {
  yield '--b\r\nContent-Disposition: form-data; name="file"; filename="large.bin"\r\n\r\n';
  const chunk = Buffer.alloc(2 ** 20, 'x');
  for (let count = 0; count < FILE_MEGABYTES; count++) yield chunk;
  yield '\r\n--b--\r\n';
}

async function largeFile() {
  const server = await startServer('state');
  const before = await usageOf(server);
  const outgoing = request(`${server.url}/echo`, {
    method: 'POST',
    headers: { 'content-type': 'multipart/form-data; boundary=b' },
  });
  const [[response]] = await Promise.all([once(outgoing, 'response'), pipeline(largeUpload, outgoing)]);
  let received = 0;
  for await (const chunk of response as IncomingMessage) received += (chunk as Buffer).length;
  assert.equal(received, FILE_MEGABYTES * 2 ** 20);
  const { peakRss } = await usageOf(server);
  console.log(
    `A ${FILE_MEGABYTES} MB upload and download: resident ${megabytes(before.rss)} before, ${megabytes(peakRss - before.rss)} more at the peak\n`,
  );
  server.process.disconnect();
}

await largeFile();
await sessions();
process.exit();
