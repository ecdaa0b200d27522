import {
  Controller,
  Inject,
  Module,
  RequestMapping,
  RequestMethod,
  Scope,
  HttpCode,
  VERSION_NEUTRAL,
  type InjectionToken,
  type MiddlewareConsumer,
  type Provider,
} from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import { ActionModule, SUCCESS, json, type ActionModuleOptions, type Verb } from 'nestjs-actions';
import { createApp, type Host } from '../support/app.js';

export const NEST_RELEASE = Number(process.env.NEST_RELEASE ?? 12);
export const ACTION_KINDS = ['fixed', 'variable', 'wildcard', 'default', 'class-less'] as const;
export type Kind = 'controller' | (typeof ACTION_KINDS)[number];

/** Every kind of subject answers this URL. */
export const URL = '/admin/report';
export const SECRET = { secret: 42 };

/** One handler, described so that it can be built as a controller and as each kind of action. */
export interface Subject {
  verbs?: Verb[];
  onClass?: ClassDecorator[];
  onMethod?: MethodDecorator[];
  onParameters?: ParameterDecorator[];
  inject?: InjectionToken[];
  /** What `inject` needs. */
  providers?: Provider[];
  /** Gives the reply's data. */
  run?(dependencies: never[], args: never[]): unknown;
  /** An action's method returns what `run` gave, as a controller's does. */
  namesNoResult?: boolean;
  middleware?(consumer: MiddlewareConsumer): unknown;
  /** For `RouterModule`. */
  modulePath?: string;
  /** The controller does not say that it is version-neutral. */
  versionless?: boolean;
  host?: Host;
  settings?: ActionModuleOptions;
}

export const needsClass = ({ onClass, onMethod, onParameters, inject, run }: Subject) =>
  [onClass, onMethod, onParameters, inject, run].some(Boolean);

function reportClass(
  { onClass = [], onMethod = [], onParameters = [], inject = [], run, namesNoResult }: Subject,
  kind: Kind,
) {
  class Report {
    data: unknown;
    readonly #dependencies: never[];

    constructor(...dependencies: never[]) {
      this.#dependencies = dependencies;
    }

    async execute(...args: never[]) {
      this.data = run === undefined ? SECRET : await run(this.#dependencies, args);
      return kind === 'controller' || namesNoResult ? this.data : SUCCESS;
    }
  }
  inject.forEach((token, index) => Inject(token)(Report, undefined, index));
  onParameters.forEach((decorate, index) => decorate(Report.prototype, 'execute', index));
  Reflect.defineMetadata(
    'design:paramtypes',
    onParameters.map(() => Object),
    Report.prototype,
    'execute',
  );
  decorateMethod(Report, onMethod);
  for (const decorate of onClass) decorate(Report);
  return Report;
}

function decorateMethod({ prototype }: { prototype: object }, decorators: MethodDecorator[]) {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'execute')!;
  for (const decorate of decorators) decorate(prototype, 'execute', descriptor);
}

function asController(subject: Subject, path: string) {
  const type = reportClass(subject, 'controller');
  Controller({
    path: 'admin',
    version: subject.versionless ? undefined : VERSION_NEUTRAL,
    ...(subject.inject && { scope: Scope.REQUEST }),
  })(type);
  decorateMethod(type, [
    RequestMapping({ path, method: RequestMethod[subject.verbs?.[0] ?? 'GET'] }),
    HttpCode(200),
  ]);
  return type;
}

function asPackage(subject: Subject, kind: Kind) {
  const name = { variable: '{page}', wildcard: 'rep*', default: 'home' }[kind as string] ?? 'report';
  const served =
    kind === 'class-less'
      ? { results: { success: json({ root: "#{'secret': 42}" }) } }
      : { class: reportClass(subject, kind), results: { success: json({ root: 'data' }) } };
  const actions = [{ name, verbs: subject.verbs, ...served }];
  return { name: 'admin', namespace: '/admin', actions, ...(kind === 'default' && { defaultAction: name }) };
}

/** @param controllerPath For comparing with a name that has a variable. */
export async function start(kind: Kind, subject: Subject, controllerPath = 'report') {
  const { providers = [], host = {}, modulePath } = subject;
  @Module({ providers, exports: providers })
  class Dependencies {}

  @Module(
    kind === 'controller'
      ? { imports: [Dependencies], controllers: [asController(subject, controllerPath)] }
      : {
          imports: [
            ActionModule.forFeature({ imports: [Dependencies], packages: [asPackage(subject, kind)] }),
          ],
        },
  )
  class Admin {
    configure(consumer: MiddlewareConsumer) {
      subject.middleware?.(consumer);
    }
  }

  const created = await createApp({
    ...host,
    imports: [
      Admin,
      Dependencies,
      ...(kind === 'controller' ? [] : [ActionModule.forRoot(subject.settings)]),
      ...(modulePath === undefined ? [] : [RouterModule.register([{ path: modulePath, module: Admin }])]),
      ...(host.imports ?? []),
    ],
  });
  await created.app.init();
  await created.app.getHttpAdapter().getInstance().ready();
  return created;
}

export type Started = Awaited<ReturnType<typeof start>>;
