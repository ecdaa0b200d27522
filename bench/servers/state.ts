import { createReadStream } from 'node:fs';
import { ActionModule, ActionSupport, Bindable, stream, type UploadedFile } from 'nestjs-actions';
import { Row } from './models.js';
import { VIEWS, createApp, serve } from './shared.js';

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
  { name: 'open', class: OpenAction, results: { 'success, input': 'token' } },
  { name: 'echo', class: EchoAction, results: { success: stream() } },
];
const module = ActionModule.forRoot({
  views: { root: VIEWS },
  i18n: { locales: 'any' },
  limits: { uploadSize: 2 ** 28 },
  packages: [{ name: 'bench', actions }],
});
await serve(() => createApp({ imports: [module] }));
