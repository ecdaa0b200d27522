export interface Work {
  readonly path: string;
  readonly body?: string;
  readonly script?: 'post' | 'token';
  readonly connections: number;
  /** The machine's speed drifts within seconds, so the shorter the rounds, the fairer the pairs. */
  readonly roundMs: number;
}

const SMALL = { connections: 32, roundMs: 250 };
// wrk does not count what is in flight at the end, which with slow requests would be much of a round.
const LARGE = { connections: 2, roundMs: 1000 };

const SIGNUP = {
  name: 'Ann Lee',
  email: 'ann@example.com',
  age: '34',
  birthday: '1990-05-17',
  subscribed: 'true',
  'address.street': '12 Harbour Road',
  'address.city': 'Oslo',
  'address.zip': '0150',
};

const encode = (fields: Record<string, string>) => new URLSearchParams(fields).toString();

function sheet(rows: number): Work {
  const fields = Array.from({ length: rows }, (_, row) =>
    Object.entries({
      sku: `SKU-${row}`,
      title: `Item number ${row}`,
      unit: 'box',
      bin: `B${row % 40}`,
      note: 'Keep dry',
      quantity: `${1 + (row % 9)}`,
      batch: `${1000 + row}`,
      price: `${row % 50}.25`,
      due: `2027-03-${10 + (row % 18)}`,
      taxed: `${row % 2 === 0}`,
    }).map(([name, value]) => [`rows[${row}].${name}`, value]),
  );
  return { ...LARGE, path: '/sheet', script: 'post', body: encode(Object.fromEntries(fields.flat())) };
}

export const WORK = {
  valid: { ...SMALL, path: '/signup', script: 'post', body: encode(SIGNUP) },
  invalid: {
    ...SMALL,
    path: '/signup',
    script: 'post',
    body: encode({ ...SIGNUP, email: 'ann', age: '7', 'address.city': '' }),
  },
  token: { ...SMALL, path: '/form', script: 'token', body: encode(SIGNUP) },
  rows100: sheet(100),
  rows1000: sheet(1000),
  host: { ...SMALL, path: '/ping' },
} satisfies Record<string, Work>;
