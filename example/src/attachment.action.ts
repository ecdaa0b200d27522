import { Injectable, UseGuards } from '@nestjs/common';
import {
  ActionSupport,
  Bindable,
  Int,
  SUCCESS,
  redirect,
  resource,
  stream,
  type UploadedFile,
  type UploadedFilesAware,
} from 'nestjs-actions';
import type { Attachment, Order } from './order.js';
import { ShopService } from './shop.service.js';
import { SignedIn } from './signed-in.guard.js';

@Injectable()
@UseGuards(SignedIn)
class AttachmentAction extends ActionSupport implements UploadedFilesAware {
  @Bindable(() => Int) orderId = 0;
  @Bindable(() => Int) id = 0;
  order?: Order;
  download?: Attachment;
  private files: UploadedFile[] = [];

  constructor(private readonly shop: ShopService) {
    super();
  }

  withUploadedFiles(files: UploadedFile[]): void {
    this.files = files;
  }

  async prepareCreate(): Promise<void> {
    this.order = await this.shop.find(this.orderId);
  }

  validateCreate(): void {
    if (this.files.length === 0 && !this.hasErrors())
      this.addFieldError('attachment', this.getText('attachment.missing'));
  }

  async create(): Promise<string> {
    for (const file of this.files) {
      await this.shop.attach(this.order!, file);
      this.addActionMessage(this.getText('attachment.saved', [file.originalName]));
    }
    return SUCCESS;
  }

  async show(): Promise<string> {
    this.download = await this.shop.attachment(this.orderId, this.id);
    return SUCCESS;
  }
}

const limits = {
  'actionFileUpload.maximumSize': 1_000_000,
  'actionFileUpload.allowedExtensions': '.pdf,.png,.txt',
};

export const attachmentActions = resource('orders/{orderId}/attachments', AttachmentAction, {
  create: {
    interceptors: [{ name: 'defaultStack', params: limits }],
    results: { success: redirect('/orders/${orderId}'), input: 'orders/show' },
  },
  show: {
    results: {
      success: stream({
        inputName: 'download.content',
        fileName: '${download.name}',
        contentType: 'application/octet-stream',
      }),
    },
  },
});
