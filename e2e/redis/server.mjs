// One of several servers, on the built package. It tells its parent of every run of an action.
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ActionModule, json } from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';

const [url, root] = process.argv.slice(2);

class Order {
  async execute({ parameters }) {
    this.receipt = crypto.randomUUID();
    await new Promise((resolve) => process.send({ ran: parameters.get('token') }, resolve));
    if (parameters.has('hang')) await new Promise(() => {});
    return 'success';
  }
}

const results = { success: json(), 'invalid.token': json({ root: "'refused'" }) };
const actions = [
  { name: 'form', results: { success: 'form' } },
  { name: 'once', class: Order, token: true, results },
  { name: 'replay', class: Order, token: 'replay', results },
];
const module = ActionModule.forRoot({
  store: redisStore({ url, timeoutMs: 20_000 }),
  tokens: { replayWaitMs: Number(process.env.REPLAY_WAIT_MS ?? 20_000) },
  views: { root },
  packages: [{ name: 'shop', actions }],
});
const app = await NestFactory.create(
  { module: class AppModule {}, imports: [module] },
  new FastifyAdapter(),
  { logger: ['error'] },
);
await app.listen(0, '127.0.0.1');
process.send({ url: await app.getUrl() });
process.on('message', () => process.send({ caughtUp: true }));
process.on('disconnect', () => app.close());
