import { ActionSupport, Bindable, Int, SUCCESS, type ActionContext } from 'nestjs-actions';
import { Cat, Dog, User, traced } from './values.js';

export class ResultAction extends ActionSupport {
  @Bindable() name?: string;
  @Bindable(() => Int) id?: number;
  @Bindable(() => [String], { depth: 0 }) tags?: string[];
  r?: string;

  get inputStream() {
    return Buffer.from(`hello ${this.name ?? null}`);
  }

  get report() {
    return Buffer.from(`id,name\n${this.id ?? null},${this.name ?? null}\n`);
  }

  pick() {
    this.r = this.id === 1 ? '/views/one' : '/views/two';
    return SUCCESS;
  }

  route() {
    this.r = this.id === 1 ? 'landing' : 'second';
    return SUCCESS;
  }
}

export class FirstAction extends ActionSupport {
  @Bindable() name?: string;
  @Bindable() problem?: string;
  greeting?: string;
  onlyFirst?: string;
  user?: User;

  override execute() {
    this.name = `${this.name ?? 'nobody'}!`;
    this.greeting = `Hi ${this.name}`;
    this.onlyFirst = 'from-first';
    this.user = new User('Carried', 9);
    if (this.problem === 'error') this.addActionError('First went wrong');
    if (this.problem === 'field') this.addFieldError('name', 'First disliked the name');
    if (this.problem === 'message') this.addActionMessage('First says hello');
    return traced('First.execute');
  }
}

export class SecondAction extends ActionSupport {
  @Bindable() name?: string;
  @Bindable(() => Int) age?: number;
  greeting?: string;
  user?: User;
  seen?: string;

  override execute() {
    this.seen = this.greeting;
    return traced('Second.execute');
  }
}

export class GraphAction extends ActionSupport {
  @Bindable() username?: string;
  @Bindable() password?: string;
  @Bindable(() => Int) n = 2;
  @Bindable({ depth: 1 }) user?: User;
  @Bindable({ depth: 2 }) cat?: Cat;
  readonly name = 'action-name';
  readonly nothing = null;
  readonly users = [new User('Ann', 1), new User('Bob', 2), new User('Cy', 3)];
  readonly dogs = new Set(['rex', 'fido', 'spot'].map((name) => new Dog(name)));
  readonly dogMap = new Map(['ace', 'bo', 'cal'].map((name, index) => [`dog10${index}`, new Dog(name)]));

  m() {
    return 'hello';
  }

  twice(x: number) {
    return 2 * x;
  }

  stacked({ stack }: ActionContext) {
    stack.push(new User('pushed-user', this.n));
    stack.push(new Dog('pushed-dog'));
    return SUCCESS;
  }

  override execute({ request, session, application, stack }: ActionContext) {
    request.set('all', 'in-request');
    for (const key of ['all', 'wide']) session.set(key, 'in-session');
    session.set('owner', new User(this.username, this.n));
    for (const key of ['all', 'wide', 'widest']) application.set(key, 'in-application');
    stack.set('local', 'in-context');
    return SUCCESS;
  }
}
