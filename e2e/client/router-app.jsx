import { createResolver } from "pathmend-client";
import { DidYouMean } from "pathmend-client/react-router";
import { RouteData } from "pathmend-client/route-hints";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { BrowserRouter, Link, Route, Routes } from "react-router-dom";

const { server, resolverOptions, hintOptions } = window.settings;
const resolver = resolverOptions && createResolver(resolverOptions);
window.resolver = resolver;

const hints = (
  <RouteData invalidPath="/prodcuts" {...hintOptions}>
    {(state) => <output>{JSON.stringify(state)}</output>}
  </RouteData>
);

createRoot(document.querySelector("main")).render(
  <StrictMode>
    <BrowserRouter basename="/app">
      {["/old", "/prodcuts", "/abuot"].map((to) => (
        <Link key={to} to={to} style={{ display: "block", padding: 8 }}>
          Go to {to}
        </Link>
      ))}
      <Routes>
        <Route path="/" element={<h1>Home</h1>} />
        <Route path="/products" element={<h1>Products</h1>} />
        <Route path="/hints" element={hints} />
        <Route path="*" element={<DidYouMean server={server} site="localhost" resolver={resolver} />} />
      </Routes>
    </BrowserRouter>
  </StrictMode>,
);
