// What the adapter uses of Next.js, which is a peer and is not installed here. The example's build checks the real thing.
declare module "next/navigation" {
  export function notFound(): never;
  export function redirect(location: string): never;
  export function permanentRedirect(location: string): never;
  export function usePathname(): string;
}

declare module "next/headers" {
  export function headers(): Promise<Headers>;
}

declare module "next/server" {
  export function after(work: () => Promise<unknown>): void;
}
