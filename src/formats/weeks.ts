import { asUtc, type WallClock } from './wall-clock.js';

export interface WeekRules {
  /** 1 is Monday, and 7 is Sunday. */
  readonly firstDay: number;
  /** How many of its days a year or a month needs to call a week its first. */
  readonly minimalDays: number;
}

interface WithWeekInfo {
  readonly weekInfo?: { firstDay: number };
  getWeekInfo?(): { firstDay: number };
}

const DAY_MS = 86_400_000;
/** From CLDR, since newer releases of Node no longer tell. */
const FOUR_DAY_REGIONS = new Set(
  (
    'AD AN AT AX BE BG CH CZ DE DK EE ES FI FJ FO FR GB GF GG GI GP GR HU IE IM IS IT JE LI LT LU MC MQ ' +
    'NL NO PL PT RE RU SE SJ SK SM VA'
  ).split(' '),
);

export function weekRulesOf(tag: string): WeekRules {
  const locale: Intl.Locale & WithWeekInfo = new Intl.Locale(tag).maximize();
  const { firstDay = 1 } = locale.getWeekInfo?.() ?? locale.weekInfo ?? {};
  return { firstDay, minimalDays: FOUR_DAY_REGIONS.has(locale.region ?? '') ? 4 : 1 };
}

/** Days since 1970. */
function dayNumber(year: number, month: number, day: number): number {
  return asUtc({ year, month, day, hour: 0, minute: 0, second: 0, millisecond: 0 }).getTime() / DAY_MS;
}

/** The week that holds `day`, counted in the year or month that begins on `start`. 0 comes before the first. */
function weekFrom(start: number, day: number, { firstDay, minimalDays }: WeekRules): number {
  // Day 0 was a Thursday.
  const intoWeek = (((start + 4 - firstDay) % 7) + 7) % 7;
  return Math.floor((day - start + intoWeek) / 7) + (7 - intoWeek >= minimalDays ? 1 : 0);
}

export function dayOfYear({ year, month, day }: WallClock): number {
  return dayNumber(year, month, day) - dayNumber(year, 1, 1) + 1;
}

export function weekOfMonth({ year, month, day }: WallClock, rules: WeekRules): number {
  return weekFrom(dayNumber(year, month, 1), dayNumber(year, month, day), rules);
}

/** A day near New Year may be in a week of the year before or after. */
export function weekOfYear(clock: WallClock, rules: WeekRules): { year: number; week: number } {
  const day = dayNumber(clock.year, clock.month, clock.day);
  return [clock.year + 1, clock.year, clock.year - 1]
    .map((year) => ({ year, week: weekFrom(dayNumber(year, 1, 1), day, rules) }))
    .find(({ week }) => week >= 1)!;
}
