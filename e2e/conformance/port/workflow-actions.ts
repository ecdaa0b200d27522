import {
  ActionSupport,
  Bindable,
  INPUT,
  InputConfig,
  Int,
  NONE,
  SUCCESS,
  SkipValidation,
  type ActionContext,
  type ModelDriven,
  type Preparable,
} from 'nestjs-actions';
import {
  AppException,
  AuthException,
  DataException,
  MissingException,
  Note,
  OtherException,
  User,
  trace,
  traced,
} from './values.js';

export class LifecycleAction extends ActionSupport implements ModelDriven<Note>, Preparable {
  readonly #note = new Note();
  #name?: string;
  #modelAsked = false;

  @Bindable(() => String)
  get name() {
    return this.#name;
  }

  set name(name) {
    trace('setName');
    this.#name = name;
  }

  getModel() {
    if (!this.#modelAsked) trace('getModel');
    this.#modelAsked = true;
    return this.#note;
  }

  prepare() {
    trace('prepare');
  }

  prepareSave() {
    trace('prepareSave');
  }

  prepareDoSave() {
    trace('prepareDoSave');
  }

  prepareDoUpdate() {
    trace('prepareDoUpdate');
  }

  prepareInput() {
    trace('prepareInput');
  }

  validateDoSave() {
    trace('validateDoSave');
  }

  validateDoUpdate() {
    trace('validateDoUpdate');
  }

  validateCancel() {
    trace('validateCancel');
  }

  validateSkip() {
    trace('validateSkip');
  }

  validate() {
    trace('validate');
    if (this.name === 'bad') this.addFieldError('name', 'Name is bad');
  }

  validateSave() {
    trace('validateSave');
    if (this.#note.text === 'frozen') this.addActionError('Text is frozen');
  }

  override execute() {
    return traced('execute');
  }

  save() {
    return traced('save');
  }

  update() {
    return traced('update');
  }

  back() {
    return traced('back');
  }

  cancel() {
    return traced('cancel');
  }

  browse() {
    return traced('browse');
  }

  override input() {
    return traced('input', INPUT);
  }

  @SkipValidation()
  skip() {
    return traced('skip');
  }
}

export class EditAction extends ActionSupport implements ModelDriven<User | undefined>, Preparable {
  @Bindable(() => Int) id?: number;
  #user?: User;

  prepare() {
    trace(`prepare:${this.id ?? 'none'}`);
    this.#user = [new User('Ann', 30), new User('Bob', 40)][(this.id ?? 0) - 1] ?? new User();
  }

  getModel() {
    return this.#user;
  }
}

export class FormAction extends ActionSupport {
  @Bindable() name?: string;
  @Bindable(() => Int) age?: number;
  @Bindable(() => Int) height?: number;
  @Bindable({ depth: 2 }) user?: User;

  validate() {
    trace('validate');
    const { name } = this;
    if (!name) return this.addFieldError('name', 'Name is required');
    if (name.length < 3) this.addFieldError('name', 'Name is too short');
    if (/\d/.test(name)) this.addFieldError('name', 'Name has a digit');
    if (name === 'root') this.addActionError('That account is reserved');
    if (name === 'guest') this.addActionMessage('Guests expire');
  }

  override execute() {
    this.addActionMessage(`Saved ${this.name}`);
    return traced('execute');
  }

  cancel() {
    return traced('cancel');
  }

  @SkipValidation()
  draft() {
    return traced('draft');
  }

  @InputConfig({ resultName: 'retry' })
  revise() {
    return traced('revise');
  }

  late() {
    this.addFieldError('name', 'Name is taken');
    this.addActionError('Nothing was saved');
    return traced('late');
  }

  quiet({ session }: ActionContext) {
    session.set('s', `quiet-${this.name}`);
    return NONE;
  }

  direct({ http }: ActionContext) {
    http.reply.code(202).type('text/plain;charset=UTF-8').send(`direct ${this.name}`);
    return NONE;
  }
}

export class OrderAction extends ActionSupport {
  @Bindable() item?: string;
  #serial?: number;

  get serial() {
    return this.#serial;
  }

  validate() {
    if (!this.item) this.addFieldError('item', 'Item is required');
  }

  override execute({ session }: ActionContext) {
    this.#serial = (session.get<number>('orders') ?? 0) + 1;
    session.set('orders', this.#serial);
    return SUCCESS;
  }

  @SkipValidation()
  list() {
    return SUCCESS;
  }
}

const FAILURES = new Map(
  Object.entries({
    app: AppException,
    data: DataException,
    missing: MissingException,
    auth: AuthException,
    other: OtherException,
  }),
);

export class FailAction extends ActionSupport implements Preparable {
  @Bindable() kind?: string;

  prepare() {
    trace('prepare');
  }

  prepareEarly() {
    throw new DataException('early failed');
  }

  early() {
    return traced('early');
  }

  override execute() {
    trace('Fail.execute');
    const Failure = FAILURES.get(this.kind ?? '');
    if (Failure) throw new Failure(`${this.kind} failed`);
    return SUCCESS;
  }
}
