<?xml version="1.0" encoding="UTF-8"?>
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  <url><loc>http://localhost:3000/</loc></url>
  <url><loc>http://localhost:3000/pricing/</loc></url>
  <url><loc>http://localhost:3000/guides/getting-started/</loc></url>
</urlset>
