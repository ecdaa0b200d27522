import { readFileSync } from 'node:fs';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  json,
  type ActionDefinition,
  type UploadedFile,
} from 'nestjs-actions';
import { expect, it } from 'vitest';
import { serveOne } from './support/app.js';

class Profile {
  @Bindable() nick: string = '';
  avatar: UploadedFile | undefined = undefined;
  avatarFileName: string | undefined = undefined;
}

class Album extends ActionSupport {
  @Bindable() title: string = '';
  @Bindable(() => Profile) profile = new Profile();
  photo: UploadedFile | undefined = undefined;
  @Bindable(() => String) photoFileName: string | undefined = undefined;
  photoContentType: string | undefined = undefined;
  scans: UploadedFile[] = [];
  scansFileName: string[] = [];
  role = 'guest';
  seen: object = {};

  override execute() {
    const { photo, photoFileName, photoContentType, scansFileName, role, profile } = this;
    const content = photo && readFileSync(photo.path, 'utf8');
    this.seen = {
      content,
      photoFileName,
      photoContentType,
      scansFileName,
      role,
      avatar: profile.avatarFileName,
    };
    return SUCCESS;
  }
}

const UNTOUCHED = { scansFileName: [], role: 'guest' };
const OLD_MANNER = [
  {
    name: 'defaultStack',
    params: { 'actionFileUpload.properties': true, 'actionFileUpload.allowedExtensions': 'txt' },
  },
];

async function album(
  interceptors: NonNullable<ActionDefinition['interceptors']> = OLD_MANNER,
  type: new () => object = Album,
) {
  const { app, logs } = await serveOne({
    class: type,
    interceptors,
    results: { success: json({ root: 'seen' }) },
  });
  const send = async (...parts: [name: string, content: string, fileName?: string][]) => {
    const payload = new FormData();
    for (const [name, content, fileName] of parts) {
      if (fileName === undefined) payload.append(name, content);
      else payload.append(name, new Blob([content], { type: 'text/plain' }), fileName);
    }
    const { body } = await app.inject({ method: 'POST', url: '/it', payload });
    return body.startsWith('{') ? JSON.parse(body) : body;
  };
  return { send, logs };
}

it('fills the three properties, lists, and those of a bindable object', async () => {
  const { send } = await album();
  expect(
    await send(
      ['photo', 'hi', 'a.txt'],
      ['scans', '1', 'b.txt'],
      ['scans', '2', 'c.txt'],
      ['profile.avatar', '3', 'd.txt'],
    ),
  ).toEqual({
    content: 'hi',
    photoFileName: 'a.txt',
    photoContentType: 'text/plain',
    scansFileName: ['b.txt', 'c.txt'],
    role: 'guest',
    avatar: 'd.txt',
  });
});

it('finds them in a bindable object that the action only passes on', async () => {
  class Passing extends ActionSupport {
    @Bindable(() => Profile) seen = new Profile();
  }
  const { send } = await album(OLD_MANNER, Passing);
  expect(await send(['seen.avatar', 'x', 'a.txt'])).toMatchObject({ avatarFileName: 'a.txt' });
});

it("fills a model's properties", async () => {
  class Driven extends Album {
    getModel() {
      return this.profile;
    }
  }
  const { send } = await album(OLD_MANNER, Driven);
  expect(await send(['avatar', 'x', 'a.txt'])).toEqual({ ...UNTOUCHED, avatar: 'a.txt' });
});

it.each([[OLD_MANNER], [['params', 'fileUpload', 'params']]])(
  'lets no parameter set them',
  async (interceptors) => {
    const { send } = await album(interceptors);
    expect(await send(['photoFileName', '../other.jsp'])).toEqual(UNTOUCHED);
    expect(await send(['photo', 'hi', 'a.txt'], ['photoFileName', '../other.jsp'])).toMatchObject({
      photoFileName: 'a.txt',
    });
  },
);

it('puts a file in no other property, and says that it was not taken', async () => {
  const { send, logs } = await album();
  expect(await send(['role', 'x', 'a.txt'], ['photoFileName', 'x', 'a.txt'])).toEqual(UNTOUCHED);
  expect(logs.join()).toContain('a file was sent that no property takes');
});

it('reports a file past a limit, and a second file for a property that holds one', async () => {
  const { send } = await album();
  expect(await send(['photo', 'x', 'a.exe'])).toContain('has an extension that is not accepted');
  expect(await send(['photo', 'x', 'a.txt'], ['photo', 'y', 'b.txt'])).toContain('Choose at most 1');
});

it('is off unless it is asked for', async () => {
  const { send } = await album(['defaultStack']);
  expect(await send(['photo', 'x', 'a.txt'], ['photoFileName', 'typed'])).toEqual({
    ...UNTOUCHED,
    photoFileName: 'typed',
  });
});
