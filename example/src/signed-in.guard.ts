import { UnauthorizedException, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { ActionContext } from 'nestjs-actions';

export class SignedIn implements CanActivate {
  async canActivate(context: ExecutionContext): Promise<boolean> {
    const { session } = await ActionContext.of(context);
    if (!session.has('user')) throw new UnauthorizedException();
    return true;
  }
}
