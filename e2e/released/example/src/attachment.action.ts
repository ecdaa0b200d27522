import { Injectable } from '@nestjs/common';
import { Bindable, Int, SUCCESS, type UploadedFile, type UploadedFilesAware } from 'nestjs-actions';
import { ReceiptAction } from './receipt.action.js';

@Injectable()
export class AttachmentAction extends ReceiptAction implements UploadedFilesAware {
  @Bindable(() => Int) index = 0;
  fileName?: string;
  content?: Buffer;
  private files: UploadedFile[] = [];

  withUploadedFiles(files: UploadedFile[]): void {
    this.files = files;
  }

  validateAttach(): void {
    if (this.files.length === 0 && !this.hasErrors())
      this.addFieldError('attachment', this.getText('attachment.missing'));
  }

  async attach(): Promise<string> {
    for (const file of this.files) {
      await this.shop.attach(this.order, file);
      this.addActionMessage(this.getText('attachment.saved', [file.originalName]));
    }
    return SUCCESS;
  }

  download(): string {
    const attachment = this.order.attachments[this.index];
    if (attachment === undefined) return 'notFound';
    ({ name: this.fileName, content: this.content } = attachment);
    return SUCCESS;
  }
}
