import { createReadStream } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ActionModule, ActionSupport, Bindable, stream, type UploadedFile } from 'nestjs-actions';
import { Row } from './models.js';
import { VIEWS, announce } from './shared.js';

class OpenAction extends ActionSupport {
  @Bindable() price?: number;
  @Bindable() day?: Date;
  @Bindable(() => [Row]) rows: Row[] = [];
  @Bindable(() => String, { collection: 'map' }) notes = new Map<string, string>();
}

class EchoAction extends ActionSupport {
  private path = '';

  withUploadedFiles([file]: UploadedFile[]) {
    this.path = file!.path;
  }

  get inputStream() {
    return createReadStream(this.path);
  }
}

const actions = [
  { name: 'open', class: OpenAction, results: { 'success, input': 'form' } },
  { name: 'echo', class: EchoAction, results: { success: stream() } },
];
const module = ActionModule.forRoot({
  views: { root: VIEWS },
  i18n: { locales: 'any' },
  limits: { uploadSize: 2 ** 28 },
  packages: [{ name: 'bench', actions }],
});
const app = await NestFactory.create(
  { module: class AppModule {}, imports: [module] },
  new FastifyAdapter(),
  { logger: ['error'] },
);
announce(((await app.listen(0, '127.0.0.1')).address() as AddressInfo).port);
