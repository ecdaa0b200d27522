import { ActionSupport, Bindable, Int, SUCCESS } from 'nestjs-actions';
import { traced } from './values.js';

export class PlainAction {
  @Bindable() name?: string;
  @Bindable(() => Int) age?: number;

  execute() {
    return traced('Plain.execute');
  }
}

export class EchoAction extends ActionSupport {
  @Bindable() name?: string;
  @Bindable() code?: string;

  override execute() {
    return traced('Echo.execute', this.code || SUCCESS);
  }
}

export class UserAction extends ActionSupport {
  @Bindable() name?: string;

  override execute() {
    return traced('User.execute');
  }

  add() {
    return traced('User.add');
  }

  addAll() {
    return traced('User.addAll');
  }

  edit() {
    return traced('User.edit');
  }

  delete() {
    return traced('User.delete');
  }

  list() {
    return traced('User.list');
  }

  wipe() {
    return traced('User.wipe');
  }
}

export class StudentAction extends ActionSupport {
  add() {
    return traced('Student.add');
  }

  delete() {
    return traced('Student.delete');
  }

  list() {
    return traced('Student.list');
  }

  audit() {
    return traced('Student.audit');
  }
}

export class TeacherAction extends ActionSupport {
  add() {
    return traced('Teacher.add');
  }

  delete() {
    return traced('Teacher.delete');
  }

  list() {
    return traced('Teacher.list');
  }
}
