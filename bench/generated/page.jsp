<%@ page contentType="text/html; charset=UTF-8" %>
<%@ include file="/WEB-INF/heading.jspf" %>
<%-- The members of section NNN, and a form to add one. --%>
<body class="section-NNN">
<header>
  <nav aria-label="Sections">
    <ul>
      <li><a href="<s:url action="page0"/>">Home</a></li>
      <li><a href="${pageContext.request.contextPath}/help.html#section-NNN">Help</a></li>
      <c:if test="${not empty sessionScope.user}">
        <li>Signed in as <c:out value="${sessionScope.user}"/></li>
      </c:if>
    </ul>
  </nav>
</header>
<main>
  <h1>Section NNN</h1>
  <s:actionerror/>
  <s:actionmessage/>
  <p>
    These are the members of section NNN. A member who has not paid for a year is shown as resting, and keeps
    their number. Write to the secretary if a name is missing, or if an address has changed.
  </p>
  <table class="members">
    <thead>
      <tr>
        <th scope="col">Number</th>
        <th scope="col">Name</th>
        <th scope="col">Email</th>
        <th scope="col">City</th>
        <th scope="col">State</th>
      </tr>
    </thead>
    <tbody>
      <s:iterator value="members" status="row">
        <tr class="<s:if test="#row.odd">odd</s:if><s:else>even</s:else>">
          <td><s:property value="#row.count + NNN"/></td>
          <td>
            <s:url var="link" action="pageNNN"><s:param name="memberId" value="id"/></s:url>
            <s:a href="%{link}"><s:property value="name"/></s:a>
          </td>
          <td><s:property value="email"/></td>
          <td><s:property value="address.city"/></td>
          <td>
            <c:choose>
              <c:when test="${active}">active</c:when>
              <c:otherwise>resting</c:otherwise>
            </c:choose>
          </td>
        </tr>
      </s:iterator>
    </tbody>
  </table>
  <h2>Join section NNN</h2>
  <s:form action="pageNNN" id="join-NNN">
    <s:hidden name="memberId"/>
    <s:textfield name="name" label="Name" requiredLabel="true" cssClass="wide"/>
    <s:textfield name="member.email" label="Email" size="40"/>
    <s:textfield name="age" label="Age" size="3"/>
    <s:select name="country" label="Country" list="countries" headerKey="" headerValue="Choose"/>
    <s:radio name="colour" label="Colour" list="colours"/>
    <s:textarea name="markup" label="Why section NNN?" rows="4" cols="40"/>
    <s:checkbox name="agree" label="I agree to the rules"/>
    <s:submit value="Send"/>
  </s:form>
  <p>The fee is <fmt:formatNumber value="${price + NNN}" pattern="#,##0.00"/> a year.</p>
  <ul class="colours">
    <c:forEach items="${picked}" var="each" varStatus="status">
      <li class="${status.first ? 'first' : ''}">${each}</li>
    </c:forEach>
  </ul>
</main>
<footer>
  <p>Last changed on <s:date name="day" format="d MMMM yyyy"/>.</p>
</footer>
<script>
  document.querySelector('#join-NNN').addEventListener('submit', (event) => {
    if (!event.target.elements.agree.checked) event.preventDefault();
  });
</script>
</body>
</html>
