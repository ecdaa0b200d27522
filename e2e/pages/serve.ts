import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { pagesModule } from './port/module.js';

const app = await NestFactory.create(
  { module: class PagesModule {}, imports: [pagesModule(process.env.APP_DIR ?? 'e2e/pages/app')] },
  new FastifyAdapter(),
  { logger: ['error', 'warn'] },
);
app.enableShutdownHooks();
await app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
console.log(`The pages application is at ${await app.getUrl()}`);
