import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import {
  ActionContext,
  ActionModule,
  ActionSupport,
  SUCCESS,
  redirectAction,
  type ActionDefinition,
} from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';
import type { Profile } from './models.js';
import { Records, RecordsModule } from './records.js';
import { VIEWS, createApp, flags, serve } from './shared.js';

class SignedIn implements CanActivate {
  async canActivate(host: ExecutionContext) {
    return host.getHandler().name === 'signIn' || (await ActionContext.of(host)).session.has('user');
  }
}

@Injectable()
class AccountAction extends ActionSupport {
  name = '';

  constructor(private readonly records: Records) {
    super();
  }

  signIn({ session }: ActionContext) {
    session.regenerate();
    session.set('user', 'ann');
    return SUCCESS;
  }

  show({ session }: ActionContext) {
    this.name = this.records.nameOf(session.get<string>('user')!);
    return SUCCESS;
  }
}

@Injectable()
class ProfileAction extends ActionSupport {
  private readonly profile: Profile;

  constructor(private readonly records: Records) {
    super();
    this.profile = records.profile();
  }

  get countries() {
    return this.records.countries;
  }

  getModel() {
    return this.profile;
  }

  save({ session }: ActionContext) {
    this.records.save(session.get<string>('user')!, this.profile);
    this.addActionMessage('Saved.');
    return SUCCESS;
  }
}

const toAccount = redirectAction('account');
const actions: ActionDefinition[] = [
  { name: 'sign-in', class: AccountAction, method: 'signIn', results: { success: toAccount } },
  { name: 'account', class: AccountAction, method: 'show', results: { success: 'account' } },
  { name: 'profile', class: ProfileAction, method: 'input', results: { input: 'profile' } },
  { name: 'save', class: ProfileAction, method: 'save', results: { success: toAccount, input: 'profile' } },
];

await serve(() => {
  const module = ActionModule.forRoot({
    strict: true,
    imports: [RecordsModule],
    views: { root: VIEWS },
    ...(flags.redis !== undefined && { store: redisStore({ url: flags.redis }) }),
    packages: [{ name: 'bench', actions }],
  });
  return createApp({ imports: [module] }, new SignedIn());
});
