import { Injectable, Module } from '@nestjs/common';
import { Line, Profile } from './models.js';

/** Stands for a database, so it gives new objects for each request. Both sides have it injected. */
@Injectable()
export class Records {
  readonly countries = Array.from({ length: 30 }, (_, index) => ({
    code: `c${index}`,
    title: `Country number ${index}`,
  }));
  readonly #names = new Map<string, string>();

  nameOf(user: string): string {
    return this.#names.get(user) ?? user;
  }

  profile(): Profile {
    const profile = new Profile();
    profile.name = 'Ann Lee';
    profile.email = 'ann@example.com';
    profile.age = 34;
    profile.birthday = new Date(Date.UTC(1990, 4, 17));
    profile.country = 'c12';
    profile.about = 'Likes tea & cake';
    profile.news = true;
    return profile;
  }

  save(user: string, { name }: Profile): void {
    this.#names.set(user, name);
  }

  lines(): Line[] {
    return Array.from({ length: 100 }, (_, index) => {
      const line = new Line();
      line.sku = `SKU-${index}`;
      line.title = `Product number ${index}`;
      line.quantity = 1 + (index % 7);
      line.gift = index % 3 === 0;
      return line;
    });
  }
}

@Module({ providers: [Records], exports: [Records] })
export class RecordsModule {}
