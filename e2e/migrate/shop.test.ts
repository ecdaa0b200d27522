import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { listFiles } from '../../src/support/files.js';
import { migrate, node, start, workFolder } from './run.js';

const SHOP = 'e2e/migrate/fixtures/shop';
const work = workFolder();
const out = join(work, 'shop');
const read = (file: string) => readFileSync(join(out, file), 'utf8');
const contents = (folder: string) =>
  listFiles(folder).map((file) => [file, readFileSync(join(folder, file), 'latin1')]);

const source = contents(SHOP);
let report: { routes: string[]; todo: { file: string; line: number; kind: string; message: string }[] };
let app: Awaited<ReturnType<typeof start>>;

beforeAll(async () => {
  report = JSON.parse(migrate(SHOP, '--out', out, '--json').stdout);
  expect(node(out, resolve('node_modules/typescript/bin/tsc'))).toEqual({ status: 0, output: '' });
  app = await start(out);
}, 180_000);
afterAll(() => app?.stop());

const shown = async (path: string) => /\[(.*)\]\s*$/.exec((await app.get(path)).body)?.[1];

describe('the project that migrate writes', () => {
  it('listens on loopback, and answers each route with a page, a redirect or a 501', async () => {
    expect(app.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(report.routes).toEqual(
      expect.arrayContaining(['/signup.action', '/staff/home.action', '/catalog/best-sellers.action']),
    );
    expect(report.routes.join()).not.toContain('order_');
    for (const route of report.routes)
      expect([200, 302, 501], route).toContain((await app.get(route)).status);
    expect(await app.get('/site.css')).toMatchObject({ status: 200, body: 'body { margin: 0 }\n' });
  });

  it('binds what pages send to a model that reflection made, and nothing else', async () => {
    const query = 'note=Hi&model.gift=true&customer.name=Ann&lines[0].count=2&status=SENT&paid=true&page=3';
    expect(await shown(`/order_show.action?${query}`)).toBe('Hi|true|Ann|3|SENT|false|3|form');
    expect(await shown('/order_getAll.action')).toBe('|false||1|OPEN|false|1|form');
    expect(report.todo).toContainEqual({
      file: 'com/shop/domain/Order.java',
      line: 25,
      kind: 'method',
      message: expect.stringContaining('Order.paid with setPaid()'),
    });
  });

  it('binds what annotations and validation files name, and checks their rules', async () => {
    expect(await shown('/signup.action?age=30&nickname=Bo&address.city=Oslo&admin=true')).toBe(
      '30|Bo|Oslo|false',
    );
    const { body } = await app.get('/signup.action?age=3&nickname=Bartholomew');
    expect(body).toContain('Members are 18 or older');
    expect(body).toContain('Too long');
  });

  it('keeps a method that was not public from the URL', async () => {
    for (const name of ['helper', '_helper'])
      expect((await app.get(`/order_${name}.action`)).status).toBe(404);
  });

  it('shows properties whose names clash under the names that pages know', async () => {
    expect(await shown('/clashes.action?function=f')).toBe('[a, b]|typed|f|Title');
  });

  it.each([
    ['a method', '/order_save.action', 'com/shop/web/OrderAction.java:14'],
    ['a setter', '/clashes.action?limit=99', 'com/shop/web/ClashingAction.java:36'],
    ['an interceptor', '/admin.action', 'LoginInterceptor.java:9'],
    ["an annotation's interceptor", '/catalog/edit.action', 'LoginInterceptor.java:9'],
    ["a plugin's interceptor", '/plugin.action', 'struts.xml:30'],
    ["a plugin's package", '/vendor/home.action', 'struts.xml:48'],
    ['prepare()', '/prepared.action', 'Guarded.java:10'],
    ['a constructor', '/built.action', 'Guarded.java:14'],
    ['a method with @Secured', '/secured.action', 'Guarded.java:19'],
    ['a superclass from a jar', '/inherited.action', 'Guarded.java:22'],
    ['a validator', '/checked.action?answer=x', 'CaptchaValidator.java:4'],
    ['a class from a jar', '/absent.action', 'struts.xml:38'],
    ['a method that is not there', '/gone.action', 'struts.xml:39'],
    ['a page that is not there', '/lost.action', 'struts.xml:40'],
    ['a filter', '/members/home.action', 'MemberFilter.java:6'],
    ['a filter before a file', '/members/list.txt', 'MemberFilter.java:6'],
    ['a role', '/staff/home.action', 'WEB-INF/web.xml:17'],
  ])('answers 501 for %s, past the exception mapping and the error page', async (_, path, place) => {
    expect(await app.get(path)).toMatchObject({ status: 501, body: expect.stringContaining(place) });
  });

  it("maps the Convention plugin's names and annotations", async () => {
    expect((await app.get('/catalog/best-sellers')).body).toBe('Best sellers\n');
    expect((await app.get('/old/empty.action')).body).toBe('None\n');
    expect((await app.get('/help.action')).body).toBe('Help\n');
    expect((await app.get('/catalog/none.action')).location).toBe('/catalog/best-sellers.action');
  });

  it('reads as if a person wrote it', () => {
    expect(read('src/web/order-action.ts')).toMatchInlineSnapshot(`
      "import { Injectable } from '@nestjs/common';
      import { Bindable, SUCCESS, type ActionOutcome } from 'nestjs-actions';
      import { notPorted } from 'nestjs-actions/struts';
      import { Order } from '../domain/entity.js';
      import { BaseAction } from './base-action.js';

      /** Takes and shows orders. */
      @Injectable()
      export class OrderAction extends BaseAction<Order> {
        @Bindable(() => Order) override model = new Order();

        show(): ActionOutcome {
          return 'form' /* Results.FORM */;
        }

        getAll(): string {
          return SUCCESS;
        }

        // Sends it to the warehouse.
        save(): ActionOutcome {
          // public String save() {
          //     orders.save(model);
          //     return SUCCESS;
          // }
          return notPorted('com/shop/web/OrderAction.java:14');
        }

        gone(): ActionOutcome {
          return notPorted('struts.xml:39');
        }
      }
      "
    `);
    expect(read('src/web/base-action.ts')).toMatchInlineSnapshot(`
      "import { Injectable } from '@nestjs/common';
      import {
        ActionSupport,
        Bindable,
        Int,
        SUCCESS,
        type ModelDriven,
        type Session,
        type SessionAware,
      } from 'nestjs-actions';
      import { OrderService } from '../service/order-service.js';

      @Injectable()
      export class BaseAction<T = unknown> extends ActionSupport implements ModelDriven<T>, SessionAware {
        model!: T;
        protected session?: Session;

        // counts from one
        @Bindable(() => Int) page: number = 1;

        constructor(protected readonly orders: OrderService) {
          super();
        }

        getModel(): T {
          return this.model;
        }

        withSession(session: Session): void {
          this.session = session;
        }

        protected _helper(): string {
          return SUCCESS;
        }
      }
      "
    `);
    expect(read('src/web/signup-action.ts')).toContain('constructor(protected readonly mailer: Mailer)');
  });

  it('has the web root and the resources unchanged, and no Java', () => {
    expect(contents(join(out, 'webapp'))).toEqual(contents(join(SHOP, 'src/main/webapp')));
    expect(contents(join(out, 'resources'))).toEqual(contents(join(SHOP, 'src/main/resources')));
    expect(contents(SHOP)).toEqual(source);
  });
});

describe('what is left', () => {
  it('has one line for a file that cannot be parsed', () => {
    expect(report.todo.filter(({ kind }) => kind === 'syntax')).toMatchObject([
      { file: 'com/shop/service/Broken.java' },
    ]);
  });

  it('is a checklist, which the project counts as it shrinks', () => {
    const copy = join(work, 'counted');
    cpSync(out, copy, { recursive: true });
    const left = () => Number(/(\d+) Left in all/.exec(node(copy, 'scripts/todo.js').output)![1]);
    const edit = (file: string, from: RegExp, to: string) =>
      writeFileSync(join(copy, file), read(file).replace(from, to));
    expect(read('MIGRATION.md').match(/^- \[ \] `.+:\d+`/gm)).toHaveLength(report.todo.length);
    expect(left()).toBe(report.todo.length);
    edit('src/web/order-action.ts', /notPorted\(.*\)/, 'SUCCESS');
    edit('MIGRATION.md', /\[ \](?=.*setPaid)/, '[x]');
    expect(left()).toBe(report.todo.length - 2);
  });

  it("is summed up, and a second run leaves the user's work alone", () => {
    const copy = join(work, 'again/shop');
    cpSync(out, copy, { recursive: true });
    for (const file of ['src/web/order-action.ts', 'webapp/site.css'])
      writeFileSync(join(copy, file), 'mine');
    const before = contents(copy);
    const { stdout, stderr } = migrate(SHOP, '--out', copy);
    expect(contents(copy)).toEqual(before);
    expect(stderr.split('\n').slice(1)).toEqual(['  src/web/order-action.ts', '  webapp/site.css']);
    expect(stdout).toMatch(/\d+ actions are mapped.*\d+ Filters, roles and interceptors/s);
  });
});
