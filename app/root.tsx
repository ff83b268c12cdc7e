import type { MetaFunction } from "@remix-run/node";
import { Links, Meta, Outlet, Scripts, ScrollRestoration, useHref, useNavigation } from "@remix-run/react";
import { type ReactNode, useContext } from "react";
import { ErrorView } from "~/ui/components/error-view";
import { NonceContext } from "~/ui/components/nonce";
import { Solo } from "~/ui/components/solo";
import { useHydrated } from "~/ui/components/use-hydrated";
import "~/ui/styles/index.css";

export const meta: MetaFunction = () => [{ title: "Pathmend" }];

export function Layout({ children }: { children: ReactNode }) {
  const nonce = useContext(NonceContext);
  const isLoading = useNavigation().state !== "idle";
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href={useHref("/icon.svg")} type="image/svg+xml" />
        <Meta />
        <Links />
      </head>
      <body data-ready={useHydrated() && !isLoading}>
        {isLoading && <div className="loading-bar" role="progressbar" aria-label="Loading" />}
        {children}
        <ScrollRestoration nonce={nonce} />
        <Scripts nonce={nonce} />
      </body>
    </html>
  );
}

export default function App() {
  return <Outlet />;
}

export function ErrorBoundary() {
  return (
    <Solo>
      <ErrorView />
    </Solo>
  );
}
