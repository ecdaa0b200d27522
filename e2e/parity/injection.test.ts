import {
  Body,
  Catch,
  Headers,
  Inject,
  Injectable,
  ParseIntPipe,
  Query,
  Req,
  Res,
  Scope,
  UseGuards,
  ValidationPipe,
  createParamDecorator,
  type ArgumentsHost,
} from '@nestjs/common';
import { APP_FILTER, ContextIdFactory, INQUIRER, ModuleRef, REQUEST } from '@nestjs/core';
import { IsInt } from 'class-validator';
import type { FastifyReply } from 'fastify';
import { onTestFinished } from 'vitest';
import { FORM, bodies, parity, statuses } from './scenario.js';
import { URL } from './subjects.js';

@Injectable({ scope: Scope.REQUEST })
class UnitOfWork {
  steps: string[] = [];
  constructor(@Inject(REQUEST) readonly request: { query: Record<string, string> }) {}
}

parity(
  'a request-scoped provider is shared with the guard, and not with the next request',
  [
    ['a', 'run'],
    ['b', 'run'],
  ],
  () => {
    @Injectable()
    class Opening {
      constructor(private readonly work: UnitOfWork) {}
      canActivate() {
        return this.work.steps.push(this.work.request.query.n!) > 0;
      }
    }
    return {
      subject: {
        providers: [UnitOfWork],
        inject: [UnitOfWork],
        onClass: [UseGuards(Opening)],
        run: ([work]: UnitOfWork[]) => [...work!.steps, 'run'],
      },
      observe: bodies(`${URL}?n=a`, `${URL}?n=b`),
    };
  },
);

parity('a request-scoped filter shares providers with the handler', [['open']], () => {
  @Catch()
  class Rollback {
    constructor(private readonly work: UnitOfWork) {}
    catch(_error: unknown, host: ArgumentsHost) {
      host.switchToHttp().getResponse().code(500).send(this.work.steps);
    }
  }
  return {
    subject: {
      providers: [UnitOfWork],
      inject: [UnitOfWork],
      run([work]: UnitOfWork[]) {
        work!.steps.push('open');
        throw new Error('failed');
      },
      host: { providers: [{ provide: APP_FILTER, useClass: Rollback, scope: Scope.REQUEST }] },
    },
    observe: bodies(URL),
  };
});

parity(
  'a transient provider is new for each request, and knows its inquirer',
  [
    ['Report', 1],
    ['Report', 1],
  ],
  () => {
    @Injectable({ scope: Scope.TRANSIENT })
    class Log {
      lines = 0;
      constructor(@Inject(INQUIRER) readonly inquirer: object) {}
    }
    return {
      subject: {
        providers: [{ provide: 'LOG', useClass: Log, scope: Scope.TRANSIENT }],
        inject: ['LOG'],
        run: ([log]: Log[]) => [log!.inquirer.constructor.name, ++log!.lines],
      },
      observe: bodies(URL, URL),
    };
  },
);

parity('ContextIdFactory.getByRequest finds the providers of the request', [[true, 'a']], () => ({
  subject: {
    providers: [UnitOfWork],
    inject: [ModuleRef],
    onParameters: [Req()],
    async run([moduleRef]: ModuleRef[], [request]) {
      const resolve = () =>
        moduleRef!.resolve(UnitOfWork, ContextIdFactory.getByRequest(request!), { strict: false });
      const [first, second] = [await resolve(), await resolve()];
      return [first === second, first.request.query.n];
    },
  },
  observe: bodies(`${URL}?n=a`),
}));

parity('a durable provider is shared by the requests of one tenant', [[1], [2], [1]], () => {
  @Injectable({ scope: Scope.REQUEST, durable: true })
  class Tenant {
    visits = 0;
  }
  const configure = () => {
    const ids = { a: ContextIdFactory.create(), b: ContextIdFactory.create() };
    ContextIdFactory.apply({
      attach: (id, request) => (info) => (info.isTreeDurable ? ids[request.query.n] : id),
    });
    onTestFinished(() => ContextIdFactory.apply(undefined as never));
  };
  return {
    subject: {
      providers: [Tenant],
      inject: [Tenant],
      run: ([tenant]: Tenant[]) => [++tenant!.visits],
      host: { configure },
    },
    observe: bodies(`${URL}?n=a`, `${URL}?n=a`, `${URL}?n=b`),
  };
});

parity('parameter decorators and their pipes', [[7, 'ann', 'x', { a: '1' }], 400], () => {
  const CurrentUser = createParamDecorator((field: string) => ({ name: 'ann' })[field]);
  const post = { method: 'POST', headers: { ...FORM, 'x-h': 'x' }, payload: 'a=1' } as const;
  return {
    subject: {
      verbs: ['POST'],
      onParameters: [Query('n', ParseIntPipe), CurrentUser('name'), Headers('x-h'), Body()],
      run: (_dependencies, args) => args.slice(0, 4),
    },
    observe: async (started) => [
      ...(await bodies({ ...post, url: `${URL}?n=7` })(started)),
      ...(await statuses({ ...post, url: `${URL}?n=x` })(started)),
    ],
  };
});

parity('a global pipe sees the types of decorated parameters', [200, 400], () => {
  class Page {
    @IsInt() size!: number;
  }
  const typed: MethodDecorator = (prototype, method) =>
    Reflect.defineMetadata('design:paramtypes', [Page], prototype, method);
  return {
    subject: {
      verbs: ['POST'],
      onParameters: [Body()],
      onMethod: [typed],
      host: { configure: (app) => app.useGlobalPipes(new ValidationPipe()) },
    },
    observe: statuses({ method: 'POST', payload: { size: 1 } }, { method: 'POST', payload: { size: 'x' } }),
  };
});

parity('a reply that is sent later through @Res()', [{ late: true }], () => ({
  subject: {
    onParameters: [Res()],
    namesNoResult: true,
    run: (_, [reply]: FastifyReply[]) => void setTimeout(() => reply!.send({ late: true }), 10),
  },
  observe: bodies(URL),
}));

parity('an empty reply with @Res({ passthrough: true })', [200], () => ({
  subject: { onParameters: [Res({ passthrough: true })], namesNoResult: true, run: () => undefined },
  observe: statuses(URL),
}));
