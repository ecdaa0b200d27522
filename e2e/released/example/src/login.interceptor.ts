import { Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { ActionInvocation, LOGIN } from 'nestjs-actions';
import { of, type Observable } from 'rxjs';

@Injectable()
export class LoginInterceptor implements NestInterceptor {
  intercept(host: ExecutionContext, next: CallHandler<string>): Observable<string> {
    return ActionInvocation.of(host).context.session.has('user') ? next.handle() : of(LOGIN);
  }
}
