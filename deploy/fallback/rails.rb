# config/initializers/pathmend.rb
require "net/http"

class PathmendFallback
  ROUTE = URI("https://pathmend.example.com/api/sites/example.com/fallback")
  OPTIONS = { use_ssl: ROUTE.scheme == "https", open_timeout: 1, read_timeout: 1, max_retries: 0 }

  def initialize(app) = @app = app

  def call(env)
    request = Rack::Request.new(env.dup) # Rails changes the path and the method to show its 404 page.
    status, headers, body = response = @app.call(env)
    answer = ask(request) if status == 404 && (request.get? || request.head?)
    return response unless answer && answer["x-redirect-by"] == "Pathmend"
    return [410, headers, body] if answer.code == "410"
    body.close if body.respond_to?(:close)
    [answer.code.to_i, answer.each_header.to_h.slice("location", "cache-control"), []]
  end

  def ask(request)
    headers = { "Authorization" => "Bearer YOUR_TOKEN", "X-Original-URI" => request.fullpath,
                "Referer" => request.referer.to_s, "User-Agent" => request.user_agent.to_s }
    Net::HTTP.start(ROUTE.hostname, ROUTE.port, OPTIONS) { |http| http.get(ROUTE.path, headers) }
  rescue StandardError
    nil
  end
end

Rails.application.config.middleware.insert_before 0, PathmendFallback
