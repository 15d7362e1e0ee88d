#include <set>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "daemon/mqtt/client.hpp"
#include "daemon/mqtt/topics.hpp"
#include "tests/support/broker.hpp"
#include "tests/support/mailbox.hpp"

namespace tacit::daemon {
namespace {

std::string error_of_connecting(const BrokerSettings& settings) {
  try {
    const MqttClient client(settings);
  } catch (const std::exception& error) {
    return error.what();
  }
  return "";
}

/// A key and a certificate for `name`, signed by `ca` unless it is that authority itself.
void make_certificate(const testing::Scratch& folder, const std::string& name) {
  std::vector<std::string> command{"openssl", "req", "-x509", "-newkey", "ec", "-nodes", "-days", "2"};
  command.insert(command.end(), {"-pkeyopt", "ec_paramgen_curve:P-256", "-subj", "/CN=" + name, "-keyout",
                                 folder.path(name + ".key"), "-out", folder.path(name + ".crt")});
  if (name != "ca") {
    command.insert(command.end(), {"-CA", folder.path("ca.crt"), "-CAkey", folder.path("ca.key"), "-addext",
                                   "subjectAltName=DNS:" + name});
  }
  ASSERT_EQ(testing::run(command).exit_code, 0);
}

TEST(BrokerUri, TakesTheUsualSpellings) {
  EXPECT_EQ(broker_uri("gcs"), "tcp://gcs:1883");
  EXPECT_EQ(broker_uri("mqtts://gcs/"), "ssl://gcs:8883");
  EXPECT_EQ(broker_uri("mqtt://[::1]"), "tcp://[::1]:1883");
  EXPECT_EQ(broker_uri("gcs:99"), "tcp://gcs:99");
  for (const char* wrong : {"", "http://gcs", "gcs:0", "gcs:70000", "tcp://:1883", "gcs/path"}) {
    EXPECT_THROW(broker_uri(wrong), std::invalid_argument) << wrong;
  }
  EXPECT_EQ(error_of_connecting({.uri = "mqtt://me:secret@127.0.0.1"}).find("secret"), std::string::npos);
}

TEST(Mqtt, DeliversInOrderInBothProtocols) {
  const testing::Broker broker;
  for (const auto protocol : {BrokerSettings::Protocol::V311, BrokerSettings::Protocol::V5}) {
    const BrokerSettings settings{.uri = broker.uri(), .protocol = protocol};
    const testing::Mailbox mailbox(broker, "t/#");
    MqttClient client(settings);
    for (int i = 0; i < 1000; ++i) client.publish("t/a", std::to_string(i));
    client.flush();
    ASSERT_TRUE(testing::eventually([&] { return mailbox.size() == 1000; }));
    int expected = 0;
    for (const testing::Mailbox::Letter& letter : mailbox.letters())
      ASSERT_EQ(letter.payload, std::to_string(expected++));
  }
}

TEST(Mqtt, AnyVehicleIdStaysOneLevelThatTheBrokerTakes) {
  const testing::Broker broker;
  const std::vector<std::string> ids{
      "a/b",          "a%2Fb",           "#",        "+",    "../rules/default",
      "höhe",         {"a\0b", 3},       "\xC2\x85", "\xFF", "\xEF\xBF\xBF",
      "\xEF\xB7\x90", "\xF0\x9F\xBF\xBE"};
  const testing::Mailbox mailbox(broker, "tacit/alerts/+");
  MqttClient client({.uri = broker.uri()});
  for (const std::string& id : ids) client.publish(OwnTopics{}.alerts(id), "x");
  client.flush();
  ASSERT_TRUE(testing::eventually([&] { return mailbox.size() == ids.size(); }));
  std::set<std::string> topics;
  for (const testing::Mailbox::Letter& letter : mailbox.letters()) topics.insert(letter.topic);
  EXPECT_EQ(topics.size(), ids.size());
  EXPECT_TRUE(topics.contains("tacit/alerts/höhe"));
}

TEST(Mqtt, SaysThatTheLoginOrAMessageWasRefused) {
  const testing::Scratch folder;
  ASSERT_EQ(testing::run({"mosquitto_passwd", "-c", "-b", folder.path("users"), "pilot", "right"}).exit_code,
            0);
  testing::Broker broker(fmt::format("password_file {}\nacl_file {}\n", folder.path("users"),
                                     folder.write("acl", "user pilot\ntopic readwrite open/#\n")));
  BrokerSettings settings{
      .uri = broker.uri(), .username = "pilot", .password_file = folder.write("p", "wrong")};
  for (const auto protocol : {BrokerSettings::Protocol::V311, BrokerSettings::Protocol::Auto}) {
    settings.protocol = protocol;
    EXPECT_EQ(error_of_connecting(settings), "the broker " + broker.uri() + " refused the login");
  }
  folder.write("p", "right\r\n");
  MqttClient client(settings);
  client.publish("open/a", "x");
  client.flush();
  client.publish("closed/a", "x");
  EXPECT_THROW(client.flush(), MqttError);
  broker.stop();
  client.wait_until_lost();
  EXPECT_NE(error_of_connecting(settings).find("is it running?"), std::string::npos);
}

TEST(Mqtt, TlsChecksTheAuthorityTheHostNameAndTheClient) {
  const testing::Scratch folder;
  for (const char* name : {"ca", "localhost", "drone"}) make_certificate(folder, name);
  const testing::Broker broker(
      fmt::format("allow_anonymous true\ncafile {0}ca.crt\ncertfile {0}localhost.crt\n"
                  "keyfile {0}localhost.key\nrequire_certificate true\n",
                  folder.path()));
  const BrokerSettings right{.uri = fmt::format("mqtts://localhost:{}", broker.port()),
                             .protocol = BrokerSettings::Protocol::V5,
                             .ca_file = folder.path("ca.crt"),
                             .cert_file = folder.path("drone.crt"),
                             .key_file = folder.path("drone.key")};
  EXPECT_EQ(error_of_connecting(right), "");

  std::vector<BrokerSettings> wrong(4, right);
  wrong[0].uri = fmt::format("mqtts://127.0.0.1:{}", broker.port());
  wrong[1].ca_file.clear();
  wrong[2].cert_file = wrong[2].key_file = "";
  wrong[3].uri = broker.uri();
  for (const BrokerSettings& settings : wrong) {
    EXPECT_NE(error_of_connecting(settings).find("certificate"), std::string::npos)
        << &settings - wrong.data();
  }
}

}  // namespace
}  // namespace tacit::daemon
