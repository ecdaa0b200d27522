import { Transform, Type } from 'class-transformer';
import {
  IsBoolean,
  IsDate,
  IsEmail,
  IsInt,
  IsNotEmpty,
  IsString,
  Max,
  MaxLength,
  Min,
  MinLength,
  ValidateNested,
} from 'class-validator';
import { Bindable, Int } from 'nestjs-actions';

// One set of classes serves both Nest servers, so that they check the very same rules.
const AsBoolean = () => Transform(({ value }) => value === 'true' || value === 'on');

export class Address {
  @Bindable() @IsNotEmpty() street: string = '';
  @Bindable() @IsNotEmpty() city: string = '';
  @Bindable() @MaxLength(10) zip: string = '';
}

export class Signup {
  @Bindable() @IsNotEmpty() name: string = '';
  @Bindable() @IsEmail() email: string = '';
  @Bindable(() => Int) @Type(() => Number) @Min(18) @Max(130) age?: number;
  @Bindable() @Type(() => Date) @IsDate() birthday?: Date;
  @Bindable() @AsBoolean() @IsBoolean() subscribed: boolean = false;
  @Bindable() @Type(() => Address) @ValidateNested() address: Address = new Address();
}

export class Row {
  @Bindable() @IsNotEmpty() sku: string = '';
  @Bindable() @IsNotEmpty() title: string = '';
  @Bindable() @IsString() unit: string = '';
  @Bindable() @IsString() bin: string = '';
  @Bindable() @MaxLength(100) note: string = '';
  @Bindable(() => Int) @Type(() => Number) @Min(1) quantity?: number;
  @Bindable(() => Int) @Type(() => Number) @IsInt() batch?: number;
  @Bindable() @Type(() => Number) @Min(0) price?: number;
  @Bindable() @Type(() => Date) @IsDate() due?: Date;
  @Bindable() @AsBoolean() @IsBoolean() taxed: boolean = false;
}

export class Sheet {
  @Bindable(() => [Row]) @Type(() => Row) @ValidateNested() rows: Row[] = [];
}

export class Profile {
  @Bindable() @IsNotEmpty() @MaxLength(60) name: string = '';
  @Bindable() @IsEmail() email: string = '';
  @Bindable(() => Int) @Type(() => Number) @Min(18) @Max(130) age?: number;
  @Bindable() @Type(() => Date) @IsDate() birthday?: Date;
  @Bindable() @MinLength(8) password: string = '';
  @Bindable() @IsNotEmpty() country: string = '';
  @Bindable() @MaxLength(500) about: string = '';
  @Bindable() @AsBoolean() @IsBoolean() news: boolean = false;
}

export class Line {
  @Bindable() @IsNotEmpty() sku: string = '';
  @Bindable() @MaxLength(80) title: string = '';
  @Bindable(() => Int) quantity: number = 1;
  @Bindable() gift: boolean = false;
}
