import { createContext } from "react";

/** Lets Remix's inline scripts past the content security policy. It is only set on the server. */
export const NonceContext = createContext<string | undefined>(undefined);
