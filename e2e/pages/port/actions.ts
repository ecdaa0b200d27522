import { setTimeout as sleep } from 'node:timers/promises';
import {
  ActionSupport,
  After,
  Before,
  BeforeResult,
  Bindable,
  Double,
  ERROR,
  Int,
  Long,
  SUCCESS,
  type ActionContext,
  type CookieProvider,
  type CookiesAware,
  type ModelDriven,
} from 'nestjs-actions';
import { Item, Level, Member, sample } from './values.js';

export class BaseAction extends ActionSupport {
  @Bindable() note?: string;
  readonly colours = ['red', 'green', 'blue'];
  readonly countries = new Map([
    ['us', 'United States'],
    ['de', 'Germany'],
    ['cn', 'China'],
  ]);
}

export class PageAction extends BaseAction {
  @Bindable() name: string = 'Ann';
  @Bindable() nick?: string;
  @Bindable() markup: string = `<b>Tom & "Jerry's"</b>`;
  @Bindable() colour: string = 'green';
  @Bindable() country: string = 'de';
  @Bindable(() => Int) age?: number = 30;
  @Bindable(() => Int) memberId?: number = 2;
  @Bindable(() => Double) price?: number = 1234.5;
  @Bindable() agree: boolean = true;
  @Bindable() news: boolean = false;
  @Bindable(() => Level) level?: Level = Level.SILVER;
  @Bindable() day?: Date = new Date('2021-03-05T14:07:09Z');
  @Bindable(() => [String]) picked: string[] = ['red', 'blue'];
  @Bindable(() => [Int]) memberIds: number[] = [1, 3];
  @Bindable(() => [String]) fail: string[] = [];
  @Bindable(() => [String]) oops: string[] = [];
  @Bindable(() => [String]) say: string[] = [];
  @Bindable(() => [Member], { depth: 2 }) members: Member[] = sample();
  @Bindable({ depth: 2 }) member: Member = sample()[0]!;
  readonly none = [];
  readonly levels = Object.values(Level);
  readonly byName = {
    compare: (a: Member, b: Member) => Number(a.name! > b.name!) - Number(a.name! < b.name!),
  };

  get teams() {
    return new Map([
      ['north', this.members.slice(0, 2)],
      ['south', this.members.slice(2, 3)],
      ['west', []],
    ]);
  }

  get rows() {
    const row = (i: number) => Member.of(i, `Member${i}`, 18 + (i % 50), i % 3 !== 0, `City${i % 7}`);
    return Array.from({ length: 100 }, (_, index) => row(index + 1));
  }

  greet(who: unknown) {
    return `Hello ${who ?? null}`;
  }

  override execute() {
    this.fail.forEach((field, index) => this.addFieldError(field, `Problem ${index + 1} with ${field}`));
    for (const error of this.oops) this.addActionError(error);
    for (const message of this.say) this.addActionMessage(message);
    return SUCCESS;
  }
}

export class CheckAction extends BaseAction {
  @Bindable() name?: string;
  @Bindable() email?: string;
  @Bindable() site?: string;
  @Bindable() card?: string;
  @Bindable() code?: string;
  @Bindable() password?: string;
  @Bindable() confirm?: string;
  @Bindable() country?: string;
  @Bindable(() => Int) age?: number;
  @Bindable(() => Long) big?: number;
  @Bindable(() => Int) small?: number;
  @Bindable(() => Double) price?: number;
  @Bindable() day?: Date;
  @Bindable() until?: Date;
  @Bindable() agree: boolean = false;
  @Bindable(() => [String]) tags?: string[];
  @Bindable(() => [Int]) scores?: number[];
  @Bindable({ depth: 2 }) member?: Member;
  @Bindable(() => [Item], { depth: 2 }) items?: Item[];
  readonly limit = 10;
  done = false;

  validate() {
    if (this.name === 'root') this.addFieldError('name', 'That name is reserved');
  }

  override execute() {
    this.done = true;
    return SUCCESS;
  }
}

export class MemberAction extends BaseAction implements ModelDriven<Member> {
  readonly model = new Member();
  done = false;

  getModel() {
    return this.model;
  }

  override execute() {
    this.done = true;
    return SUCCESS;
  }
}

/** The types of its elements and keys are in ConvertAction-conversion.properties. */
export class ConvertAction extends ActionSupport {
  @Bindable(() => Int) amount?: number;
  @Bindable(() => Int) plain?: number;
  @Bindable({ depth: 1 }) item?: Item;
  @Bindable({ depth: 1 }) numbers?: unknown[];
  @Bindable({ depth: 1 }) counts?: Map<unknown, unknown>;
  @Bindable({ depth: 2 }) items?: unknown[];
  @Bindable({ depth: 2 }) stock?: Map<unknown, unknown>;
  @Bindable({ depth: 2 }) members: unknown[] = sample();
  @Bindable({ depth: 2 }) guests: unknown[] = sample();
}

export class SlowAction extends ActionSupport {
  @Bindable() job?: string;
  @Bindable(() => Int) millis?: number = 0;
  outcome?: string;

  override async execute() {
    await sleep(Math.min(this.millis ?? 0, 3000));
    if (this.job === 'crash') throw new Error('job crashed');
    this.outcome = `finished ${this.job ?? null}`;
    return this.job === 'refuse' ? ERROR : SUCCESS;
  }
}

export class StateAction extends ActionSupport implements CookiesAware, CookieProvider {
  @Bindable() colour?: string;
  @Bindable() size: string = 'medium';
  @Bindable(() => Int) count?: number;
  @Bindable() remember?: string;
  secret?: string;
  readonly #trace: string[] = [];
  #received = new Map<string, string>();

  get trace() {
    return this.#trace;
  }

  get received() {
    return this.#received;
  }

  override execute() {
    this.trace.push('execute');
    return SUCCESS;
  }

  withCookies(cookies: ReadonlyMap<string, string>) {
    this.#received = new Map([...cookies].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  getCookies() {
    const value = this.remember;
    return value === undefined
      ? []
      : [{ name: 'colour', value, path: '/', httpOnly: true, maxAge: value ? 3600 : 0 }];
  }

  @Before({ priority: 20 })
  first() {
    this.trace.push('first');
  }

  @Before()
  guard() {
    this.trace.push('guard');
    return this.colour === 'black' ? 'denied' : undefined;
  }

  @BeforeResult()
  polish() {
    this.trace.push('polish');
  }

  @After()
  tidy({ session }: ActionContext) {
    session.set('tidied', this.colour);
  }
}
