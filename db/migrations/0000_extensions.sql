CREATE EXTENSION IF NOT EXISTS pg_trgm;
--> statement-breakpoint
-- Managed hosts keep extensions in a schema of their own, and the search index needs to find this one.
SELECT set_config('search_path', extnamespace::regnamespace::text || ', ' || current_setting('search_path'), true)
FROM pg_extension WHERE extname = 'pg_trgm';
