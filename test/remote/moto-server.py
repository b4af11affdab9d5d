"""An S3 server that checks signatures. Each line of its input lists keys and files to put in the bucket `posts`."""

import json
import logging
import sys
from pathlib import Path

import boto3
from botocore.client import BaseClient
from moto import settings
from moto.core import DEFAULT_ACCOUNT_ID
from moto.s3.models import s3_backends
from moto.server import ThreadedMotoServer

logging.getLogger("werkzeug").setLevel(logging.ERROR)
server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
server.start()
endpoint = f"http://127.0.0.1:{server.get_host_and_port()[1]}"


def client(service: str) -> BaseClient:
    return boto3.client(service, "us-east-1", endpoint_url=endpoint, aws_access_key_id="-", aws_secret_access_key="-")


def policy(**statement: object) -> str:
    return json.dumps({"Version": "2012-10-17", "Statement": [{"Effect": "Allow", **statement}]})


iam = client("iam")


def user(name: str, action: str) -> dict[str, str]:
    iam.create_user(UserName=name)
    iam.put_user_policy(UserName=name, PolicyName=name, PolicyDocument=policy(Action=action, Resource="*"))
    return iam.create_access_key(UserName=name)["AccessKey"]


role = iam.create_role(
    RoleName="role", AssumeRolePolicyDocument=policy(Action="sts:AssumeRole", Principal={"AWS": "*"})
)
iam.put_role_policy(RoleName="role", PolicyName="role", PolicyDocument=policy(Action="s3:*", Resource="*"))
keys = {
    "reader": user("reader", "s3:*"),
    "stranger": user("stranger", "sqs:*"),
    "temporary": client("sts").assume_role(RoleArn=role["Role"]["Arn"], RoleSessionName="test")["Credentials"],
}
s3 = s3_backends[DEFAULT_ACCOUNT_ID]["aws"]
s3.create_bucket("posts", "us-east-1")
settings.INITIAL_NO_AUTH_ACTION_COUNT = 0
print(json.dumps({"endpoint": endpoint, "keys": keys}, default=str), flush=True)

for line in sys.stdin:
    for key, path in json.loads(line):
        s3.put_object("posts", key, Path(path).read_bytes())
    print("{}", flush=True)
