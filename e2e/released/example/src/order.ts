import { Equals, IsDefined, IsEmail, IsNotEmpty, Max, MaxLength, Min, ValidateNested } from 'class-validator';
import { Bindable, Int } from 'nestjs-actions';

export enum Shipping {
  Standard = 'standard',
  Express = 'express',
}

export class Line {
  @Bindable() @IsNotEmpty() sku: string = '';
  @Bindable(() => Int)
  @Min(1, { message: 'quantity.range' })
  @Max(99, { message: 'quantity.range' })
  quantity?: number = 1;
}

export class Order {
  @Bindable() @IsEmail() email: string = '';
  @Bindable() @IsDefined() deliverOn?: Date;
  @Bindable(() => Shipping) @IsDefined() shipping = Shipping.Standard;
  @Bindable(() => [String]) extras: string[] = [];
  @Bindable() @MaxLength(500) note: string = '';
  @Bindable() @Equals(true, { message: 'terms.required' }) terms: boolean = false;
  @Bindable(() => [Line]) @ValidateNested() lines: Line[] = [];
}
