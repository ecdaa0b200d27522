import { Controller, Get, Injectable } from '@nestjs/common';
import { IsNotEmpty, MaxLength } from 'class-validator';
import { ActionModule, ActionSupport, Bindable, type ActionDefinition } from 'nestjs-actions';
import { Line, Sheet, Signup, type Profile } from './models.js';
import { Records, RecordsModule } from './records.js';
import { VIEWS, createApp, flags, serve } from './shared.js';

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
}

@Injectable()
class OrderAction extends ActionSupport {
  @Bindable(() => [Line]) lines: Line[];

  constructor(records: Records) {
    super();
    this.lines = records.lines();
  }
}

class SignupAction extends ActionSupport {
  private readonly signup = new Signup();

  getModel() {
    return this.signup;
  }
}

class SheetAction extends ActionSupport {
  private readonly sheet = new Sheet();

  getModel() {
    return this.sheet;
  }
}

@Controller()
class HostController {
  @Get('ping')
  ping() {
    return { ok: true };
  }
}

function otherModel() {
  class Model {
    @Bindable() @IsNotEmpty() title: string = '';
    @Bindable() @MaxLength(50) note: string = '';
  }
  return Model;
}

/** 1,000 actions, each with a class of its own, over 300 model classes. */
function otherActions(): ActionDefinition[] {
  const models = Array.from({ length: 300 }, otherModel);
  return Array.from({ length: 1000 }, (_, index) => ({
    name: `other-${index}`,
    class: class extends ActionSupport {
      private readonly model = new models[index % models.length]!();

      getModel() {
        return this.model;
      }
    },
    results: { 'success, input': flags.folder === undefined ? 'refused' : `other-${index}` },
  }));
}

function actionModule() {
  const actions: ActionDefinition[] = [
    { name: 'profile', class: ProfileAction, method: 'input', results: { input: 'profile' } },
    { name: 'save', class: ProfileAction, results: { 'success, input': 'profile' } },
    { name: 'order', class: OrderAction, method: 'input', results: { input: 'order' } },
    { name: 'signup', class: SignupAction, results: { success: 'welcome', input: 'refused' } },
    { name: 'sheet', class: SheetAction, results: { success: 'rows', input: 'refused' } },
    // A pattern, so that the host's route is measured beside a route that asks the action table.
    { name: 'pages/*', results: { success: 'token' } },
    ...(flags.large ? otherActions() : []),
  ];
  return ActionModule.forRoot({
    imports: [RecordsModule],
    views: { root: flags.folder ?? VIEWS },
    packages: [{ name: 'bench', actions }],
  });
}

await serve(() =>
  createApp({ imports: flags.without ? [] : [actionModule()], controllers: [HostController] }),
);
