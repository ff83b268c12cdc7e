import { setTimeout } from "node:timers/promises";
import { notFound } from "next/navigation";

async function findPost(slug) {
  await setTimeout(100);
  return slug === "hello-world" ? { title: "Hello, world" } : undefined;
}

// loading.js has gone out with the status 200 before the post is looked up, so only the browser sees this miss.
export default async function Post({ params }) {
  const post = await findPost((await params).slug);
  if (!post) notFound();
  return <h1>{post.title}</h1>;
}
