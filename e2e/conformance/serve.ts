import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { conformanceModule } from './port/module.js';

const app = await NestFactory.create(
  { module: class ConformanceModule {}, imports: [conformanceModule('e2e/conformance')] },
  new FastifyAdapter(),
  { logger: ['error'] },
);
app.enableShutdownHooks();
await app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
console.log(`The conformance application is at ${await app.getUrl()}`);
