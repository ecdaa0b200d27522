import type { InjectOptions } from 'fastify';

/** A value for a field. A `File` makes the request multipart. */
export type TestValue = string | number | boolean | File;

export type TestFields = Readonly<Record<string, TestValue | readonly TestValue[]>>;

export type Entry = readonly [name: string, value: string | File];

export function entriesOf(fields: TestFields): Entry[] {
  return Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().map((value): Entry => [name, value instanceof File ? value : String(value)]),
  );
}

export function urlEncoded(entries: readonly Entry[]): string {
  return new URLSearchParams(
    entries.map(([name, value]): [string, string] => [name, value instanceof File ? value.name : value]),
  ).toString();
}

export async function encodeBody(
  entries: readonly Entry[],
  multipart = entries.some(([, value]) => value instanceof File),
): Promise<Pick<InjectOptions, 'headers' | 'payload'>> {
  if (!multipart)
    return { headers: { 'content-type': 'application/x-www-form-urlencoded' }, payload: urlEncoded(entries) };
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  const encoded = new Response(data);
  return {
    headers: { 'content-type': encoded.headers.get('content-type')! },
    payload: Buffer.from(await encoded.arrayBuffer()),
  };
}
