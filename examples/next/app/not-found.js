import { DidYouMean } from "pathmend-client/next";
import { site } from "../pathmend";

export default function NotFound() {
  return (
    <>
      <h1>Page not found</h1>
      <DidYouMean {...site} />
    </>
  );
}
