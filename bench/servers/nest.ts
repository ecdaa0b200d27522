import { randomUUID } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import cookie from '@fastify/cookie';
import session from '@fastify/session';
import {
  Body,
  Catch,
  ConflictException,
  Controller,
  Get,
  Header,
  HttpCode,
  Post,
  Redirect,
  Session,
  ValidationPipe,
  type ArgumentsHost,
  type ExceptionFilter,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { ValidationError } from 'class-validator';
import type { FastifyReply, FastifyRequest } from 'fastify';
import qs from 'qs';
import { Sheet, Signup } from './models.js';
import { HTML, OPEN_GUARD, announce, holdReplies, template } from './shared.js';

const [welcome, refused, form, table] = ['welcome', 'refused', 'form', 'table'].map(template);

/** No Error, so that no stack trace is paid for. */
class InvalidForm {
  constructor(readonly errors: ValidationError[]) {}
}

function flatten(errors: ValidationError[], prefix = '', into: Record<string, string[]> = {}) {
  for (const { property, constraints, children = [] } of errors) {
    if (constraints) into[prefix + property] = Object.values(constraints);
    flatten(children, `${prefix}${property}.`, into);
  }
  return into;
}

@Catch(InvalidForm)
class ShowForm implements ExceptionFilter {
  catch({ errors }: InvalidForm, host: ArgumentsHost) {
    const [request, reply] = host.getArgs<[FastifyRequest, FastifyReply]>();
    reply
      .code(200)
      .type(HTML)
      .send(refused!({ ...(request.body as object), fieldErrors: flatten(errors) }));
  }
}

@Controller()
class FormController {
  @Post('signup')
  @HttpCode(200)
  @Header('content-type', HTML)
  signup(@Body() signup: Signup) {
    return welcome!(signup);
  }

  @Post('sheet')
  @HttpCode(200)
  @Header('content-type', HTML)
  sheet(@Body() sheet: Sheet) {
    return table!(sheet);
  }

  @Get('form')
  @Header('content-type', HTML)
  form(@Session() state: { token?: string }) {
    state.token = randomUUID();
    const fields = `<input type="hidden" name="struts.token.name" value="token"><input type="hidden" name="token" value="${state.token}">`;
    return form!({ s: { token: () => fields } });
  }

  @Post('submit')
  @Redirect('/form')
  submit(@Session() state: { token?: string }, @Body('token') token: string, @Body() _signup: Signup) {
    if (state.token === undefined || token !== state.token) throw new ConflictException();
    state.token = undefined;
  }
}

const app = await NestFactory.create<NestFastifyApplication>(
  { module: class AppModule {}, controllers: [FormController] },
  new FastifyAdapter(),
  { logger: ['error'], bodyParser: false },
);
app.useBodyParser('application/x-www-form-urlencoded', {}, (_request, body, done) =>
  done(null, qs.parse(body.toString(), { allowDots: true, arrayLimit: 10_000, parameterLimit: 20_000 })),
);
const variant = process.argv[2];
if (variant === 'holding') holdReplies(app.getHttpAdapter().getInstance());
if (variant === 'guarded') app.useGlobalGuards(OPEN_GUARD);
// The plugin runs on every route, so only the server of the row that needs state has it.
if (variant === 'session') {
  await app.register(cookie);
  await app.register(session, {
    secret: randomUUID(),
    cookie: { secure: false },
    saveUninitialized: false,
    rolling: false,
  });
}
app.useGlobalPipes(
  new ValidationPipe({
    transform: true,
    whitelist: true,
    exceptionFactory: (errors) => new InvalidForm(errors),
  }),
);
app.useGlobalFilters(new ShowForm());
announce(((await app.listen(0, '127.0.0.1')).address() as AddressInfo).port);
