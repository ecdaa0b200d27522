import {
  Body,
  Catch,
  Controller,
  Get,
  HttpCode,
  Post,
  ValidationPipe,
  type ArgumentsHost,
  type ExceptionFilter,
} from '@nestjs/common';
import type { ValidationError } from 'class-validator';
import type { FastifyReply, FastifyRequest } from 'fastify';
import qs from 'qs';
import { HTML, Reply, fieldErrorsOf, page, template } from './by-hand.js';
import { Sheet, Signup } from './models.js';
import { Records, RecordsModule } from './records.js';
import { createApp, serve } from './shared.js';

const profilePage = template('by-hand/profile');
const orderPage = template('by-hand/order');
const welcomePage = template('views/welcome');
const refusedPage = template('views/refused');
const rowsPage = template('views/rows');

/** No Error, so that no stack trace is paid for. */
class InvalidForm {
  constructor(readonly errors: ValidationError[]) {}
}

@Catch(InvalidForm)
class ShowForm implements ExceptionFilter {
  catch({ errors }: InvalidForm, host: ArgumentsHost) {
    const [request, reply] = host.getArgs<[FastifyRequest, FastifyReply]>();
    reply.type(HTML).send(refusedPage({ ...(request.body as object), fieldErrors: fieldErrorsOf(errors) }));
  }
}

@Controller()
class FormController {
  constructor(private readonly records: Records) {}

  @Get('profile')
  profile(@Reply() reply: FastifyReply) {
    return page(
      reply,
      profilePage({ profile: this.records.profile(), countries: this.records.countries, errors: {} }),
    );
  }

  @Get('order')
  order(@Reply() reply: FastifyReply) {
    return page(reply, orderPage({ lines: this.records.lines() }));
  }

  @Post('signup')
  @HttpCode(200)
  signup(@Body() signup: Signup, @Reply() reply: FastifyReply) {
    return page(reply, welcomePage(signup));
  }

  @Post('sheet')
  @HttpCode(200)
  sheet(@Body() sheet: Sheet, @Reply() reply: FastifyReply) {
    return page(reply, rowsPage(sheet));
  }
}

await serve(async () => {
  const metadata = { imports: [RecordsModule], controllers: [FormController] };
  const app = await createApp(metadata, undefined, { bodyParser: false });
  app.useBodyParser('application/x-www-form-urlencoded', {}, (_request, body, done) =>
    done(null, qs.parse(body.toString(), { allowDots: true, arrayLimit: 10_000, parameterLimit: 20_000 })),
  );
  const exceptionFactory = (errors: ValidationError[]) => new InvalidForm(errors);
  app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, exceptionFactory }));
  return app.useGlobalFilters(new ShowForm());
});
