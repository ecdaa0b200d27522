export type { Dispatcher as ActionApplication } from './dispatcher.js';
