export type { TestClient, TestForm, TestPage, TestRequest } from './testing/client.js';
export type { TestFields } from './testing/encoding.js';
export { ActionTester, type ActionRun, type RunOptions } from './testing/tester.js';
