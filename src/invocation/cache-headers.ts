import type { FastifyReply } from 'fastify';

/** Says that the reply depends on these request headers too: one name, or several with commas between. */
export function addVary(reply: FastifyReply, names: string): void {
  const earlier = reply.getHeader('vary');
  if (earlier === undefined) return void reply.header('vary', names);
  const listed = String(earlier);
  if (listed === '*') return;
  const has = listed.includes(names) && `,${listed.replaceAll(' ', '')},`.includes(`,${names},`);
  if (!has) reply.header('vary', `${listed},${names}`);
}
