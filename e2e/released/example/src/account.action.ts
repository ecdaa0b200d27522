import { IsNotEmpty } from 'class-validator';
import { ActionSupport, Bindable, INPUT, SUCCESS, SkipValidation, type ActionContext } from 'nestjs-actions';

export class AccountAction extends ActionSupport {
  @Bindable() @IsNotEmpty() username: string = '';
  @Bindable() @IsNotEmpty() password: string = '';

  signIn({ session }: ActionContext): typeof SUCCESS | typeof INPUT {
    // A real application asks its user service here.
    if (this.username !== 'demo' || this.password !== 'demo') {
      this.addActionError(this.getText('login.refused'));
      return INPUT;
    }
    session.regenerate();
    session.set('user', this.username);
    return SUCCESS;
  }

  @SkipValidation()
  signOut({ session }: ActionContext): typeof SUCCESS {
    session.invalidate();
    this.addActionMessage(this.getText('login.signedOut'));
    return SUCCESS;
  }
}
