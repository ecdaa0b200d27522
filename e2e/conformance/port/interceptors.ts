import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { ActionInvocation, LOGIN } from 'nestjs-actions';
import { of } from 'rxjs';
import { trace } from './values.js';

export class MarkInterceptor implements NestInterceptor {
  label = 'unnamed';
  suffix = '';

  intercept(_host: ExecutionContext, next: CallHandler) {
    trace(this.label + this.suffix);
    return next.handle();
  }
}

export class FilterInterceptor implements NestInterceptor {
  intercept(host: ExecutionContext, next: CallHandler) {
    trace(`filter:${ActionInvocation.of(host).method}`);
    return next.handle();
  }
}

export class LoginInterceptor implements NestInterceptor {
  intercept(host: ExecutionContext, next: CallHandler) {
    const signedIn = ActionInvocation.of(host).context.session.has('user');
    trace(signedIn ? 'login:pass' : 'login:stop');
    return signedIn ? next.handle() : of(LOGIN);
  }
}

export class SwitchInterceptor implements NestInterceptor {
  from = '';
  to = '';

  intercept(host: ExecutionContext, next: CallHandler) {
    ActionInvocation.of(host).addPreResultListener((_invocation, result) => {
      trace(`listener:${result}`);
      return result === this.from ? this.to : result;
    });
    return next.handle();
  }
}
