import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { IsNotEmpty, MaxLength } from 'class-validator';
import { ActionModule, ActionSupport, Bindable, redirect, type ActionDefinition } from 'nestjs-actions';
import { Sheet, Signup } from './models.js';
import { HostController, OPEN_GUARD, VIEWS, announce } from './shared.js';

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
    results: { 'success, input': 'refused' },
  }));
}

const start = performance.now();
const variant = process.argv[2];
const actions: ActionDefinition[] = [
  { name: 'signup', class: SignupAction, results: { success: 'welcome', input: 'refused' } },
  { name: 'form', results: { success: 'form' } },
  {
    name: 'submit',
    class: SignupAction,
    token: true,
    results: { success: redirect('/form'), input: 'refused' },
  },
  { name: 'sheet', class: SheetAction, results: { success: 'table', input: 'refused' } },
  // A pattern, so that the host's route is measured beside the lookup route too.
  { name: 'pages/*', results: { success: 'form' } },
  ...(variant === 'large' ? otherActions() : []),
];
const imports =
  variant === 'without'
    ? []
    : [ActionModule.forRoot({ views: { root: VIEWS }, packages: [{ name: 'bench', actions }] })];
const app = await NestFactory.create(
  { module: class AppModule {}, imports, controllers: [HostController] },
  new FastifyAdapter(),
  { logger: ['error'] },
);
if (variant === 'guarded') app.useGlobalGuards(OPEN_GUARD);
const server = await app.listen(0, '127.0.0.1');
announce((server.address() as AddressInfo).port, performance.now() - start);
