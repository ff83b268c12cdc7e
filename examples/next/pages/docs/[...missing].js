import { createMissingProps } from "pathmend-client/next-pages";
import { options } from "../../pathmend";

export const getServerSideProps = createMissingProps(options);

export default function Missing() {
  return null;
}
