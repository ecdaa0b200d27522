import {
  ArrayNotEmpty,
  Equals,
  IsEmail,
  IsNotEmpty,
  IsOptional,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { Bindable, Int } from 'nestjs-actions';
import { Column, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn, type Relation } from 'typeorm';

export enum Shipping {
  Standard = 'standard',
  Express = 'express',
}

/** The entities are the forms' models too. A request can set only what is `@Bindable`. */
@Entity('orders')
export class Order {
  @PrimaryGeneratedColumn() id?: number;
  @Column() @Bindable() @IsEmail() email: string = '';
  @Column('datetime') @Bindable() @IsNotEmpty() deliverOn?: Date;
  @Column('varchar') @Bindable(() => Shipping) @IsNotEmpty() shipping = Shipping.Standard;
  @Column('simple-array') @Bindable(() => [String]) extras: string[] = [];
  @Column({ nullable: true }) @Bindable() @IsOptional() @MaxLength(500) note?: string;
  @Column() @Bindable() @Equals(true, { message: 'terms.required' }) terms: boolean = false;
  @Column('real') total = 0;

  @OneToMany(() => Line, (line) => line.order, { cascade: true })
  @Bindable(() => [Line], { key: 'id' })
  @ArrayNotEmpty({ message: 'lines.empty' })
  @ValidateNested()
  lines!: Line[];

  @OneToMany(() => Attachment, (attachment) => attachment.order)
  attachments?: Attachment[];
}

@Entity('lines')
export class Line {
  @PrimaryGeneratedColumn() id?: number;
  @ManyToOne(() => Order, { onDelete: 'CASCADE', orphanedRowAction: 'delete' }) order?: Relation<Order>;
  @Column() @Bindable() @IsNotEmpty() sku: string = '';
  @Column('integer') @Bindable(() => Int) @Min(1) @Max(99) quantity: number = 1;
}

@Entity('attachments')
export class Attachment {
  @PrimaryGeneratedColumn() id?: number;
  @ManyToOne(() => Order, { onDelete: 'CASCADE' }) order?: Relation<Order>;
  @Column() name: string = '';
  @Column('blob', { select: false }) content?: Uint8Array;
}
