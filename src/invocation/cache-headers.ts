import type { FastifyReply } from 'fastify';
import type { RequestSession } from '../store/request-session.js';

const FOR_SHARED_CACHES = /^(?:public|s-maxage=.*)$/i;

/** Says that the reply depends on these request headers too: one name, or several with commas between. */
export function addVary(reply: FastifyReply, names: string): void {
  const earlier = reply.getHeader('vary');
  if (earlier === undefined) return void reply.header('vary', names);
  const listed = String(earlier);
  if (listed === '*' || listed.endsWith(`,${names}`)) return;
  const has = listed.includes(names) && `,${listed.replaceAll(' ', '')},`.includes(`,${names},`);
  if (!has) reply.header('vary', `${listed},${names}`);
}

/** Keeps what one session was shown out of shared caches. The application's own header gives way only to guard a secret. */
export function keepPrivate(reply: FastifyReply, { consulted, revealed, alive }: RequestSession): void {
  if (consulted) addVary(reply, 'Cookie');
  if (!revealed && !(consulted && alive)) return;
  const given = reply.getHeader('cache-control');
  if (given === undefined) return void reply.header('cache-control', 'private');
  if (!revealed || /private|no-store/i.test(String(given))) return;
  const directives = String(given)
    .split(',')
    .map((directive) => directive.trim());
  reply.header(
    'cache-control',
    ['private', ...directives.filter((each) => !FOR_SHARED_CACHES.test(each))].join(', '),
  );
}
