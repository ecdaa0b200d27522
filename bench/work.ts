/** One request. With fields it is a post. */
export interface Step {
  readonly path: string;
  readonly fields?: string;
  /** @default 200 */
  readonly status?: number;
  /** The page has the token for the next post. */
  readonly givesToken?: boolean;
}

export interface Work {
  /** Sent once by each visitor, and not timed. */
  readonly signIn?: Step;
  readonly steps: readonly Step[];
  readonly connections: number;
  /** How long a visitor waits before each request, on average. */
  readonly pauseMs?: number;
}

const PROFILE = {
  name: 'Ann Lee',
  email: 'ann@example.com',
  age: '34',
  __number_age: 'true',
  birthday: '1990-05-17',
  password: 'correct horse',
  country: 'c12',
  about: 'Likes tea & cake',
  news: 'true',
  __checkbox_news: 'true',
};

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
  return { connections: 2, steps: [{ path: '/sheet', fields: encode(Object.fromEntries(fields.flat())) }] };
}

const busy = (...steps: Step[]): Work => ({ connections: 32, steps });

export const WORK = {
  form: busy({ path: '/profile' }),
  table: busy({ path: '/order' }),
  post: busy({ path: '/signup', fields: encode(SIGNUP) }),
  signedIn: {
    signIn: { path: '/sign-in', status: 302 },
    ...busy(
      { path: '/profile', givesToken: true },
      {
        path: '/save',
        fields: encode({ ...PROFILE, email: 'ann', age: '7' }),
        status: 422,
        givesToken: true,
      },
      { path: '/save', fields: encode(PROFILE), status: 302 },
      { path: '/account' },
    ),
  },
  jspForm: busy({ path: '/bench/form' }),
  jspTable: busy({ path: '/bench/table' }),
  rows100: sheet(100),
  rows1000: sheet(1000),
  host: busy({ path: '/ping' }),
} satisfies Record<string, Work>;
