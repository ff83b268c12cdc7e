import { createNextPathmend } from "pathmend-client/next";
import { options } from "../../pathmend";

export default createNextPathmend(options).missingPage;
