FROM python:3.12-slim

RUN useradd --create-home --uid 10001 auditor \
    && install --directory --owner auditor /data /data/inbox /data/digests

COPY . /source
RUN pip install --no-cache-dir /source && rm -r /source

USER auditor
WORKDIR /data
# Compile now, so that a new worker starts at once. It compiles again only on another kind of processor.
RUN auditor examples /tmp/examples && auditor audit /tmp/examples --db /tmp/examples/first.db && rm -r /tmp/examples

EXPOSE 8000
ENTRYPOINT ["auditor"]
CMD ["--help"]
