import { IsNotEmpty } from 'class-validator';
import {
  ActionSupport,
  Bindable,
  INPUT,
  SUCCESS,
  redirect,
  type ActionContext,
  type ActionDefinition,
} from 'nestjs-actions';

class AccountAction extends ActionSupport {
  @Bindable() @IsNotEmpty() username: string = '';
  @Bindable() @IsNotEmpty() password: string = '';

  signIn({ session }: ActionContext): typeof SUCCESS | typeof INPUT {
    // A real application asks its user service here.
    if (this.username !== 'demo' || this.password !== 'demo') {
      this.addActionError(this.getText('login.refused'));
      return INPUT;
    }
    session.regenerate();
    session.set('user', this.username);
    return SUCCESS;
  }

  signOut({ session }: ActionContext): typeof SUCCESS {
    session.invalidate();
    this.addActionMessage(this.getText('login.signedOut'));
    return SUCCESS;
  }
}

const login = { name: 'login', class: AccountAction };

export const accountActions: ActionDefinition[] = [
  { ...login, verbs: ['GET'], method: 'input', results: { input: 'login' } },
  {
    ...login,
    verbs: ['POST'],
    method: 'signIn',
    token: 'replay',
    results: { success: redirect('/orders'), input: 'login' },
  },
  {
    ...login,
    verbs: ['DELETE'],
    method: 'signOut',
    validate: false,
    results: { success: redirect('/login') },
  },
];
