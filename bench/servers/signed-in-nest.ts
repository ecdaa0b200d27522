import { randomUUID } from 'node:crypto';
import cookie from '@fastify/cookie';
import csrf from '@fastify/csrf-protection';
import session from '@fastify/session';
import {
  Controller,
  Get,
  Post,
  Redirect,
  Req,
  Res,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { RedisStore } from 'connect-redis';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { createClient } from 'redis';
import { HTML, Reply, fieldErrorsOf, page, template } from './by-hand.js';
import { Profile } from './models.js';
import { Records, RecordsModule } from './records.js';
import { createApp, flags, serve } from './shared.js';

declare module 'fastify' {
  interface Session {
    user?: string;
    flash?: string;
  }
}

const profilePage = template('by-hand/profile');
const accountPage = template('by-hand/account');

class SignedIn implements CanActivate {
  canActivate(host: ExecutionContext) {
    return (
      host.getHandler().name === 'signIn' || host.getArgByIndex<FastifyRequest>(0).session.user !== undefined
    );
  }
}

@Controller()
class AccountController {
  constructor(private readonly records: Records) {}

  @Get('sign-in')
  @Redirect('/account')
  async signIn(@Req() request: FastifyRequest) {
    await request.session.regenerate();
    request.session.user = 'ann';
  }

  @Get('account')
  account(@Req() request: FastifyRequest, @Reply() reply: FastifyReply) {
    const { user, flash } = request.session;
    request.session.flash = undefined;
    return page(reply, accountPage({ name: this.records.nameOf(user!), flash }));
  }

  @Get('profile')
  profile(@Res() reply: FastifyReply) {
    this.#showForm(reply, this.records.profile(), {});
  }

  /** It validates by itself, since a pipe's refusal would take the long way, through an exception filter. */
  @Post('save')
  save(@Req() request: FastifyRequest, @Res() reply: FastifyReply) {
    const profile = plainToInstance(Profile, request.body);
    const errors = validateSync(profile, { whitelist: true });
    if (errors.length > 0) return this.#showForm(reply.code(422), profile, fieldErrorsOf(errors));
    this.records.save(request.session.user!, profile);
    request.session.flash = 'Saved.';
    reply.redirect('/account', 302);
  }

  #showForm(reply: FastifyReply, profile: Profile, errors: Record<string, string[]>): void {
    const { countries } = this.records;
    reply.type(HTML).send(profilePage({ profile, countries, errors, token: reply.generateCsrf() }));
  }
}

/** Without the client's timeout, which costs an abort signal for each command. The library turns it off too. */
async function redisStore(url: string) {
  return new RedisStore({
    client: await createClient({ url, commandOptions: { timeout: undefined } }).connect(),
  });
}

await serve(async () => {
  const app = await createApp({ imports: [RecordsModule], controllers: [AccountController] }, new SignedIn());
  await app.register(cookie);
  // The cheapest settings: a session is written only when it has changed.
  await app.register(session, {
    secret: randomUUID(),
    cookie: { secure: false },
    saveUninitialized: false,
    rolling: false,
    ...(flags.redis !== undefined && { store: await redisStore(flags.redis) }),
  });
  await app.register(csrf, {
    sessionPlugin: '@fastify/session',
    getToken: ({ body }) => (body as { token?: string } | undefined)?.token,
  });
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRoute', (route) => {
    if (route.method === 'POST') route.preHandler = fastify.csrfProtection;
  });
  return app;
});
