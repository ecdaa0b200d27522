import {
  ActionSupport,
  Bindable,
  Int,
  SUCCESS,
  type ActionContext,
  type ApplicationAware,
  type RequestAware,
  type Scope,
  type ScopedModelDriven,
  type SessionAware,
} from 'nestjs-actions';
import { traced, type User } from './values.js';

function logIn(
  number: number,
  name: string | undefined,
  scopes: Record<'request' | 'session' | 'application', Scope>,
) {
  scopes.request.set('r', `r${number}-${name ?? null}`);
  scopes.session.set('s', `s${number}-${name ?? null}`);
  scopes.application.set('a', `a${number}-${name ?? null}`);
  return traced(`Login${number}.execute`);
}

export class Login1Action extends ActionSupport {
  @Bindable() name?: string;

  override execute(context: ActionContext) {
    return logIn(1, this.name, context);
  }
}

export class Login2Action extends ActionSupport implements RequestAware, SessionAware, ApplicationAware {
  @Bindable() name?: string;
  #request!: Scope;
  #session!: Scope;
  #application!: Scope;

  withRequest(request: Scope) {
    this.#request = request;
  }

  withSession(session: Scope) {
    this.#session = session;
  }

  withApplication(application: Scope) {
    this.#application = application;
  }

  override execute() {
    return logIn(2, this.name, {
      request: this.#request,
      session: this.#session,
      application: this.#application,
    });
  }
}

export class AccountAction extends ActionSupport {
  @Bindable() name?: string;

  signIn({ session }: ActionContext) {
    if (this.name === undefined) session.delete('user');
    else session.set('user', this.name);
    return SUCCESS;
  }

  signOut({ session }: ActionContext) {
    session.delete('user');
    return SUCCESS;
  }

  reset({ session }: ActionContext) {
    session.clear();
    return SUCCESS;
  }
}

export class WizardAction extends ActionSupport implements ScopedModelDriven<User | undefined> {
  model?: User;
  scopeKey?: string;

  getModel() {
    return this.model;
  }

  setModel(model: User | undefined) {
    this.model = model;
  }

  setScopeKey(key: string) {
    this.scopeKey = key;
  }
}

export class BaseTextAction extends ActionSupport {}

export class GreetAction extends BaseTextAction {
  @Bindable() name: string = 'World';
  @Bindable(() => Int) count?: number;
  language?: string;
  welcome?: string;

  override execute({ locale }: ActionContext) {
    this.language = locale.replaceAll('-', '_');
    this.welcome = this.getText('welcome', [this.name, 'Struts']);
    return SUCCESS;
  }
}
