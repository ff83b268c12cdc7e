import type { LogFormat } from "../entry";
import { caddy } from "./caddy";
import { combined } from "./combined";
import { loadBalancer } from "./load-balancer";
import { nginxError } from "./nginx-error";
import { nginxJson } from "./nginx-json";
import { traefik } from "./traefik";
import { w3c } from "./w3c";

/** Tried in this order on each line. Each import makes its own, as some remember what they have read. */
export const LOG_FORMATS: (() => LogFormat)[] = [traefik, caddy, nginxJson, nginxError, combined, loadBalancer, w3c];

export const EXPECTED_FORMATS =
  "the common or combined format of nginx and Apache, nginx JSON, nginx's error log, Caddy or Traefik JSON, " +
  "W3C with its #Fields line (IIS, CloudFront), or an AWS load balancer's";
