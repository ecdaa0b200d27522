import { Injectable } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IsNotEmpty, IsOptional, Min, ValidateNested } from 'class-validator';
import { ActionSupport, Bindable, Int, SUCCESS, redirect, type ActionContext } from 'nestjs-actions';
import {
  Column,
  DataSource,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';
import { expect, it } from 'vitest';
import { serve } from './support/app.js';

@Entity()
class Team {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}

@Entity()
class Address {
  @PrimaryGeneratedColumn() id!: number;
  @Column() @Bindable() @IsNotEmpty() town!: string;
}

@Entity()
class Goal {
  @PrimaryGeneratedColumn() id!: number;
  @Column() @Bindable(() => Int) @Min(1) minute!: number;
  @ManyToOne(() => Player, { orphanedRowAction: 'delete' }) player!: Relation<Player>;
}

@Entity()
class Player {
  @PrimaryGeneratedColumn() id!: number;
  @Column() @Bindable() @IsNotEmpty() name!: string;
  @Column({ nullable: true }) @Bindable(() => Int) age?: number;
  @ManyToOne(() => Team) @Bindable() @IsOptional() team?: Team;
  @ManyToOne(() => Team) @Bindable(() => Team) rival!: Promise<Team | null>;
  @ManyToMany(() => Team) @JoinTable() @Bindable(() => [Team]) formerTeams!: Team[];

  @OneToOne(() => Address, { cascade: true })
  @JoinColumn()
  @Bindable(() => Address)
  @ValidateNested()
  address!: Promise<Address>;

  @OneToMany(() => Goal, (goal) => goal.player, { cascade: true })
  @Bindable(() => [Goal], { key: 'id' })
  @ValidateNested()
  goals!: Goal[];
}

@Injectable()
class TeamConverter {
  constructor(private readonly database: DataSource) {}
  fromText(id: string) {
    return this.database.manager.findOneBy(Team, { id: Number(id) });
  }
  toText(team: Team) {
    return String(team.id);
  }
}

const load = ({ manager }: DataSource, id: number) =>
  manager.findOneOrFail(Player, { where: { id }, relations: { team: true, formerTeams: true, goals: true } });

@Injectable()
class PlayerAction extends ActionSupport {
  player!: Player;
  teams: Team[] = [];
  constructor(private readonly database: DataSource) {
    super();
  }
  async prepare({ parameters }: ActionContext) {
    this.player = await load(this.database, Number(parameters.get('id')));
    this.teams = await this.database.manager.find(Team);
  }
  getModel() {
    return this.player;
  }
  async save() {
    await this.database.manager.save(this.player);
    return SUCCESS;
  }
}

const EDIT = `<%= s.form({ action: 'save', params: { id: it.player.id } }) %>
<%= s.textfield({ name: 'name' }) %><%= s.textfield({ name: 'age' }) %><%= s.textfield({ name: 'address.town' }) %>
<% for (const name of ['team', 'rival']) { %>
<%= s.select({ name, list: it.teams, listKey: 'id', listValue: 'name', emptyOption: true }) %>
<% } %>
<%= s.checkboxlist({ name: 'formerTeams', list: it.teams, listKey: 'id', listValue: 'name' }) %>
<% for (const { index } of s.iterator('goals')) { %>
<%= s.hidden({ name: \`goals[\${index}].id\` }) %><%= s.textfield({ name: \`goals[\${index}].minute\` }) %>
<% } %></form>`;

it('a form edits real entities, with their relations', async () => {
  const { app, client } = await serve(
    [
      { name: 'edit', class: PlayerAction, method: 'input' },
      {
        name: 'save',
        class: PlayerAction,
        method: 'save',
        token: false,
        results: { success: redirect('/edit?id=1') },
      },
    ],
    {
      strict: true,
      converters: [[Team, TeamConverter]],
      templates: { input: EDIT },
      host: {
        imports: [
          TypeOrmModule.forRoot({
            type: 'sqljs',
            entities: [Team, Address, Goal, Player],
            synchronize: true,
          }),
        ],
        providers: [TeamConverter],
      },
    },
  );
  const database = app.get(DataSource);
  const { manager } = database;
  const [reds, blues] = await manager.save(
    ['Reds', 'Blues', 'Greens'].map((name) => manager.create(Team, { name })),
  );
  const goals = [10, 20, 30].map((minute) => manager.create(Goal, { minute }));
  await manager.save(
    Object.assign(manager.create(Player), {
      name: 'Ann',
      age: 30,
      team: reds,
      rival: blues,
      formerTeams: [blues],
      address: manager.create(Address, { town: 'Oslo' }),
      goals,
    }),
  );
  async function stored() {
    const player = await load(database, 1);
    return {
      name: player.name,
      age: player.age,
      town: (await player.address).town,
      team: player.team?.name,
      rival: (await player.rival)?.name,
      formerTeams: player.formerTeams.map(({ name }) => name),
      goals: (await manager.find(Goal)).map(({ id, minute }) => [id, minute]),
      teams: (await manager.find(Team)).map(({ name }) => name),
    };
  }
  /** Posts the page's form, with some values changed and some rows removed. */
  async function submit(changes = {}, removed = /^$/) {
    const { fields } = (await client.get('/edit?id=1')).form();
    const form = Object.fromEntries(Object.entries(fields).filter(([name]) => !removed.test(name)));
    return (await client.post('/save?id=1', { ...form, ...changes }, { followRedirects: false })).status;
  }
  const before = await stored();

  expect([await submit(), await stored()]).toEqual([302, before]);
  for (const wrong of [{ team: 99 }, { 'address.town': '' }, { 'goals[0].id': 99 }, { 'goals[1].minute': 0 }])
    expect([await submit({ name: 'Bea', ...wrong }), await stored()]).toEqual([422, before]);

  const edits = { name: 'Bea', age: '', team: 2, rival: 3, formerTeams: [1, 3], 'address.town': 'Bergen' };
  await submit({ ...edits, 'goals[2].minute': 31, 'goals[3].minute': 40 }, /^goals\[1\]/);
  expect(await stored()).toEqual({
    name: 'Bea',
    age: null,
    town: 'Bergen',
    team: 'Blues',
    rival: 'Greens',
    formerTeams: ['Reds', 'Greens'],
    goals: [
      [1, 10],
      [3, 31],
      [4, 40],
    ],
    teams: before.teams,
  });

  await submit({ team: '', rival: '' }, /^(?:goals\[|formerTeams$)/);
  expect(await stored()).toMatchObject({ team: undefined, rival: undefined, formerTeams: [], goals: [] });
});
