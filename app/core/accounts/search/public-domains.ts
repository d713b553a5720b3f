/** Providers that have a domain in many countries, such as yahoo.co.uk and hotmail.fr. */
const WORLDWIDE =
  /^(aol|gmx|hotmail|live|msn|outlook|protonmail|tutanota|yahoo|yandex)\.((co|com|net|ne)\.)?(com|net|[a-z]{2})$/;

const OTHERS = new Set(
  `126.com 139.com 163.com 189.cn abv.bg aim.com aliyun.com alice.it arcor.de att.net bellsouth.net
  bigpond.com bigpond.net.au bk.ru bluewin.ch bol.com.br btinternet.com centrum.cz charter.net
  comcast.net cox.net daum.net disroot.org docomo.ne.jp duck.com earthlink.net email.com email.cz
  example.com example.net example.org ezweb.ne.jp fastmail.com fastmail.fm foxmail.com free.fr
  freemail.hu freenet.de gmail.com googlemail.com guerrillamail.com hanmail.net hey.com
  hushmail.com icloud.com inbox.lv inbox.ru interia.pl kakao.com laposte.net libero.it list.ru
  mac.com mail.com mail.de mail.ru mailbox.org mailinator.com me.com mozmail.com nate.com naver.com
  o2.pl onet.pl optonline.net optusnet.com.au orange.fr passinbox.com passmail.net pm.me posteo.de
  posteo.net privaterelay.appleid.com proton.me qq.com rambler.ru rediffmail.com rocketmail.com
  rogers.com sapo.pt sbcglobal.net seznam.cz sfr.fr shaw.ca simplelogin.com sina.com sky.com
  skynet.be sohu.com sympatico.ca t-online.de telenet.be terra.com.br tiscali.it tuta.com tuta.io
  ukr.net uol.com.br users.noreply.github.com verizon.net virgilio.it virginmedia.com wanadoo.fr
  web.de wp.pl xtra.co.nz ya.ru yeah.net ymail.com yopmail.com ziggo.nl zoho.com zohomail.com`.split(
    /\s+/,
  ),
);

/** Anybody can have an address there, so two people who do are not colleagues. */
export const isPublicDomain = (domain: string): boolean =>
  WORLDWIDE.test(domain) || OTHERS.has(domain);
