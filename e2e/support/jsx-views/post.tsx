/** @jsxImportSource @kitajs/html */
import type { ViewContext } from 'nestjs-actions';
import type { PostAction } from '../../view-engines.test.js';
import { Layout } from './layout.js';

async function Comments({ load }: { load: () => Promise<string[]> }) {
  const comments = await load();
  return <p safe>{comments.join()}</p>;
}

export default function Post({ it, s, fragment }: ViewContext<PostAction>) {
  const page = (
    <main>
      <h1 safe>{it.title}</h1>
      {s.textfield({ name: 'title', theme: 'simple' }).toString()}
      <Comments load={it.comments} />
    </main>
  );
  return fragment ? page : <Layout title={it.title}>{page}</Layout>;
}
