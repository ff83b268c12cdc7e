/** Paths and targets with the characters that some format reads as its own syntax. */
export const ODD_REDIRECTS = [
  { path: "/plain", target: "/new" },
  { path: "/gone", target: null },
  { path: "/price%20list%20(old).pdf", target: "/prices%20(new)" },
  { path: "/t%C3%A5rta", target: "/k%C3%A5ka" },
  { path: "/a*b/:hover", target: "/c*d/:focus" },
  { path: "/a,b;c", target: "/d,e;f" },
  { path: "/$uri/$1", target: "/$host/$1&2" },
  { path: "/q%22uote'%5Cs", target: "/q%22uote'" },
  { path: "/%7Bx%7D[y]+z", target: "/page?x=1&y=2#top" },
  { path: "/50%25", target: "https://other.example/half" },
  { path: "/index.php?id=12&view=a.b", target: "/twelve" },
];
