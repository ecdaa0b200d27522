import type { AddressInfo } from 'node:net';
import formbody from '@fastify/formbody';
import { isEmail } from 'class-validator';
import Fastify from 'fastify';
import { HTML, announce, holdReplies, template } from './shared.js';

const [welcome, refused] = ['welcome', 'refused'].map(template);
const app = Fastify();
await app.register(formbody);
if (process.argv[2] === 'holding') holdReplies(app);

app.post<{ Body: Record<string, string | undefined> }>('/signup', ({ body }, reply) => {
  const signup = {
    name: body.name ?? '',
    email: body.email ?? '',
    age: Number(body.age),
    birthday: new Date(body.birthday ?? ''),
    subscribed: body.subscribed === 'true',
    address: {
      street: body['address.street'] ?? '',
      city: body['address.city'] ?? '',
      zip: body['address.zip'] ?? '',
    },
  };
  const fieldErrors: Record<string, string[]> = {};
  if (signup.name === '') fieldErrors.name = ['name should not be empty'];
  if (!isEmail(signup.email)) fieldErrors.email = ['email must be an email'];
  if (!Number.isInteger(signup.age) || signup.age < 18) fieldErrors.age = ['age must not be less than 18'];
  if (signup.age > 130) fieldErrors.age = ['age must not be greater than 130'];
  if (Number.isNaN(signup.birthday.getTime())) fieldErrors.birthday = ['birthday must be a Date instance'];
  if (signup.address.street === '') fieldErrors['address.street'] = ['street should not be empty'];
  if (signup.address.city === '') fieldErrors['address.city'] = ['city should not be empty'];
  if (signup.address.zip.length > 10)
    fieldErrors['address.zip'] = ['zip must be shorter than or equal to 10 characters'];
  reply
    .type(HTML)
    .send(Object.keys(fieldErrors).length === 0 ? welcome!(signup) : refused!({ ...signup, fieldErrors }));
});

await app.listen({ port: 0, host: '127.0.0.1' });
announce((app.server.address() as AddressInfo).port);
