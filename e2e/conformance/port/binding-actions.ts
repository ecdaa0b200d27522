import { readFile } from 'node:fs/promises';
import {
  ActionSupport,
  Bindable,
  Int,
  type ModelDriven,
  type UploadedFile,
  type UploadedFilesAware,
} from 'nestjs-actions';
import { Color, Point, User, traced } from './values.js';

export class BindAction extends ActionSupport {
  @Bindable() name?: string;
  secret = 'initial';
  @Bindable({ depth: 2 }) user?: User;
  @Bindable({ depth: 1 }) shallow?: User;
  hidden?: User;
  @Bindable(() => [String], { depth: 1 }) names?: string[];
  @Bindable(() => [Int], { depth: 0 }) numbers?: number[];
  @Bindable(() => [User], { depth: 2 }) users?: User[];
  @Bindable(() => String, { collection: 'map', depth: 1 }) map?: Map<string, string>;
  @Bindable(() => User, { collection: 'map', depth: 2 }) people?: Map<string, User>;
}

export class ChoiceAction extends ActionSupport {
  @Bindable() subscribed: boolean = true;
  @Bindable() agreed?: boolean;
  @Bindable(() => [String], { depth: 0 }) tags = ['old'];
}

export class ModelAction extends ActionSupport implements ModelDriven<User> {
  readonly #user = new User();
  @Bindable() name: string = 'action-name';
  @Bindable() note?: string;

  getModel() {
    return this.#user;
  }
}

export class ConvertAction extends ActionSupport {
  @Bindable(() => Int) count = 7;
  @Bindable() price?: number;
  @Bindable() flag?: boolean;
  @Bindable() day?: Date;
  @Bindable(() => Color) color?: Color;
  @Bindable(() => Point) point?: Point;
}

export class UploadAction extends ActionSupport implements UploadedFilesAware {
  @Bindable() caption?: string;
  readonly fields: string[] = [];
  readonly fileNames: string[] = [];
  readonly types: string[] = [];
  readonly sizes: number[] = [];
  readonly contents: string[] = [];
  #files: UploadedFile[] = [];

  withUploadedFiles(files: UploadedFile[]) {
    this.#files = files;
  }

  override async execute() {
    const compare = (a: string, b: string) => Number(a > b) - Number(a < b);
    for (const file of this.#files.toSorted((a, b) => compare(a.originalName, b.originalName))) {
      this.fields.push(file.fieldName);
      this.fileNames.push(file.originalName);
      this.types.push(file.contentType);
      this.sizes.push(file.size);
      this.contents.push((await readFile(file.path, 'utf8')).slice(0, 20));
    }
    return traced('execute');
  }
}
