import { createNextPathmend } from "pathmend-client/next";
import { options } from "../../../pathmend";

const pathmend = createNextPathmend(options);

export default async function Product({ params, searchParams }) {
  const { id } = await params;
  if (id !== "hoodie") await pathmend.notFound(`/products/${id}`, await searchParams);
  return <h1>Hoodie</h1>;
}
